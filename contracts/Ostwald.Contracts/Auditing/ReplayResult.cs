using System.Text.Json.Serialization;
using Ostwald.Contracts.Emissions;
using Ostwald.Contracts.Results;
using Ostwald.Contracts.Statements;
using Ostwald.Contracts.Streams;

namespace Ostwald.Contracts.Auditing;

/// <summary>
/// A campaign as it was recorded, beside the same campaign recomputed from the events that the record pins.
/// </summary>
public sealed record ReplayResult(
    string Plant,
    string Campaign,
    DateTimeOffset RecordedAt,
    bool Deep,
    CampaignResult Recorded
)
{
    /// <summary>Null when the events are too damaged to recompute from.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.Never)]
    public CampaignResult? Replayed { get; init; }

    public bool Matches => Differences.Count == 0;

    public required IReadOnlyList<string> Differences { get; init; }

    public required string RecordedRulesVersion { get; init; }

    /// <summary>The version that was run. Release 0.1.0 ran its own, and later ones run the recorded one.</summary>
    public required string RulesVersion { get; init; }

    public bool RulesChanged => RecordedRulesVersion != RulesVersion;

    public required IReadOnlyList<Position> Inputs { get; init; }

    /// <summary>Where <see cref="Recorded"/> came from, and so how much <see cref="Matches"/> says.</summary>
    public ComparedWith ComparedWith { get; init; }

    /// <summary>
    /// The readings up to here were checked on an earlier occasion, and none of their rows has been written since.
    /// Absent when every event was read anew.
    /// </summary>
    public Position? CheckedEarlier { get; init; }

    /// <summary>Only when today's version of the rules is not the recorded one.</summary>
    public TodaysFigures? UnderTodaysRules { get; init; }
}

/// <summary>What today's rules would make of the events behind a figure that earlier rules gave.</summary>
/// <param name="Differences">Each field that would move. They do not count against the earlier figure.</param>
public sealed record TodaysFigures(string RulesVersion, CampaignResult Figures, IReadOnlyList<string> Differences);

/// <summary>A provisional figure follows from the recorded hours, and is seldom recorded itself.</summary>
public enum ComparedWith
{
    /// <summary>A result in the record.</summary>
    RecordedResult,

    /// <summary>The provisional figures that the ledger serves now. The time is that of their latest input.</summary>
    PresentFigures,

    /// <summary>
    /// No figure was recorded for that instant. Both figures are what the events recorded by then give, the time is
    /// that of the latest of those events, and a match says only that the events are intact.
    /// </summary>
    Nothing,
}

/// <summary>One commit: who changed what, when and why.</summary>
public sealed record HistoryEntry(
    DateTimeOffset Time,
    string Author,
    string? Reason,
    Position Position,
    IReadOnlyList<string> Changes
);

/// <summary>
/// The causes' changes add up to <see cref="ChangeTonnesCo2e"/>, in which a figure that is undefined counts as 0.
/// </summary>
public sealed record Diff(
    string Plant,
    string? Campaign,
    double? FromTonnesCo2e,
    double? ToTonnesCo2e,
    double ChangeTonnesCo2e,
    IReadOnlyList<DiffCause> Causes
)
{
    /// <summary>Only when today's version of the rules is not the one in force at the later time.</summary>
    public TodaysTonnes? UnderTodaysRules { get; init; }
}

/// <summary>What today's rules would give at a diff's later time.</summary>
public sealed record TodaysTonnes(string RulesVersion, double? ToTonnesCo2e);

public sealed record DiffCause(double ChangeTonnesCo2e, string Summary, IReadOnlyList<HistoryEntry> Entries);

/// <summary>The outcome of <c>ostwald verify</c>. <see cref="Failure"/> is the first thing that differs.</summary>
public sealed record BundleVerdict(bool Verified, string? Failure, IReadOnlyList<string> Checks)
{
    public string? Plant { get; init; }

    public CampaignResult? Campaign { get; init; }

    /// <summary>Only for a bundle of a monitoring period.</summary>
    public PeriodResult? Period { get; init; }

    public YearEmissions? Emissions { get; init; }

    public Statement? Statement { get; init; }

    /// <summary>Where the key that checked the signature came from.</summary>
    public KeySource KeySource { get; init; }

    /// <summary>Only when today's version of the rules is not the bundle's.</summary>
    public TodaysFigures? UnderTodaysRules { get; init; }
}

public enum KeySource
{
    None,
    User,
    Bundle,
}

/// <summary>Where one service says that a stream stands, or stood when it last heard of it.</summary>
public sealed record Witness(string By, Position Position);

public sealed record AuditResult(int Streams, long Events, int Statements, int Blobs, IReadOnlyList<string> Problems)
{
    public bool Clean => Problems.Count == 0;
}
