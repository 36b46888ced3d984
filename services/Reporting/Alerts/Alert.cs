using Ostwald.Contracts.Findings;

namespace Ostwald.Reporting.Alerts;

public enum AlertKind
{
    StaleData,
    Excursion,
    FailingAbatement,
    AnalyserOutOfControl,
    TestDue,
    SubstitutionRunningOut,
}

/// <summary>Something that is so now. <see cref="Subject"/> tells it from others of its kind at the plant, and stays the same while it lasts.</summary>
public sealed record Condition(AlertKind Kind, string Subject, Severity Severity, string Message);

/// <summary>One spell of a condition. It is also the body of the webhook.</summary>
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
