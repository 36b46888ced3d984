using Npgsql;
using Ostwald.Contracts.Alerts;
using Ostwald.Contracts.Findings;
using Ostwald.Reports.Alerts;

namespace Ostwald.Reporting.Alerts;

/// <summary>A condition, from when it was raised until it cleared. It is also the body of the webhook.</summary>
public sealed record Alert(
    Guid Id,
    string Plant,
    AlertKind Kind,
    string Subject,
    Severity Severity,
    string Message,
    DateTimeOffset RaisedAt,
    DateTimeOffset? ClearedAt
)
{
    internal const string Columns = "alerts.id, plant, kind, subject, alerts.severity, message, raised_at, cleared_at";

    internal const int ColumnCount = 8;

    /// <summary>From a row that starts with <see cref="Columns"/>.</summary>
    internal static Alert Read(NpgsqlDataReader row) =>
        new(
            Id: row.GetGuid(0),
            Plant: row.GetString(1),
            Kind: Enum.Parse<AlertKind>(row.GetString(2)),
            Subject: row.GetString(3),
            Severity: Enum.Parse<Severity>(row.GetString(4)),
            Message: row.GetString(5),
            RaisedAt: row.GetFieldValue<DateTimeOffset>(6),
            ClearedAt: row.GetFieldValue<DateTimeOffset?>(7)
        );
}

public sealed record Delivery(int Attempts, DateTimeOffset? DeliveredAt, string? Failure);

/// <param name="Mail">Null if the plant had no recipient.</param>
public sealed record AlertEntry(Alert Alert, Acknowledgement? Acknowledgement, Delivery Webhook, Delivery? Mail);
