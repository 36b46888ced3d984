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
);

public sealed record Delivery(int Attempts, DateTimeOffset? DeliveredAt, string? Failure);
