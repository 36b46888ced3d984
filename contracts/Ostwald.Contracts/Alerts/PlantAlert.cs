using System.ComponentModel;
using Ostwald.Contracts.Findings;

namespace Ostwald.Contracts.Alerts;

/// <summary>A condition at a plant, from when it was raised until it cleared.</summary>
/// <param name="Kind">Such as staleData or failingAbatement. Later releases may add kinds.</param>
public sealed record PlantAlert(
    Guid Id,
    string Plant,
    string Kind,
    string Subject,
    Severity Severity,
    string Message,
    DateTimeOffset RaisedAt
)
{
    public DateTimeOffset? ClearedAt { get; init; }

    public Acknowledgement? Acknowledgement { get; init; }
}

public sealed record Acknowledgement(string By, DateTimeOffset At, string Note);

public sealed record AlertNote(string Note);

/// <summary>When a plant's alerts are raised, and who is told. None of it changes a figure.</summary>
public sealed record AlertSettings
{
    [Description("Data is stale after this many hours without a reading. The default is 3.")]
    public double StaleHours { get; init; } = 3;

    // The envelope leaves out 5% of historic hours, so a single hour outside it is to be expected.
    [Description("Hours in a row outside the envelope that raise an alert. The default is 3.")]
    public double ExcursionHours { get; init; } = 3;

    [Description("Abatement is failing above this multiple of the campaign's median N2O. The default is 1.5.")]
    public double MostTimesMedian { get; init; } = 1.5;

    [Description("It is also failing above this percentage of the baseline's N2O. The default is 50.")]
    public double MostPercentOfBaseline { get; init; } = 50;

    [Description("Days of notice before a test is due. The default is 14.")]
    public double NoticeDays { get; init; } = 14;

    [Description("Up to 20 email addresses, each of which gets every new alert.")]
    public IReadOnlyList<string> Recipients { get; init; } = [];
}
