using Ostwald.Contracts.Readings;

namespace Ostwald.Contracts.Quality;

/// <summary>Each analyser's status at one time.</summary>
public sealed record QualitySchedule(string Plant, DateTimeOffset AsOf, IReadOnlyList<AnalyserStatus> Analysers);

/// <summary><see cref="Analyser"/> is absent for a channel that has none in the register.</summary>
public sealed record AnalyserStatus(
    Channel Channel,
    Analyser? Analyser,
    DateTimeOffset? Replaced,
    DateTimeOffset? Certified,
    IReadOnlyList<Criterion> Design,
    IReadOnlyList<DueTest> Due,
    IReadOnlyList<AuditConditions> Audits,
    IReadOnlyList<MonthlyAvailability> Availability,
    IReadOnlyList<WeeklyRange> Range
);

/// <summary><see cref="Due"/> is absent for an audit of a campaign whose end is not known yet.</summary>
public sealed record DueTest(
    string Type,
    DateTimeOffset? Due,
    bool Overdue,
    string Reason,
    string? Campaign = null,
    DateTimeOffset? NotBefore = null
);

/// <summary>
/// Whether a RATA or gas audit came a month after the last, and at 90% of the previous month's production rate.
/// </summary>
public sealed record AuditConditions(
    string Test,
    DateTimeOffset Time,
    bool MonthElapsed,
    double? ProductionPercent,
    bool? ProductionMet
);

public sealed record MonthlyAvailability(string Month, int OperatingHours, int ValidHours, double Percent, bool Met);

/// <summary>A week, from its Monday, against the valid range of the calibration function.</summary>
public sealed record WeeklyRange(DateOnly Week, int Hours, int HoursOutside, double PercentOutside, bool Qal2Due);
