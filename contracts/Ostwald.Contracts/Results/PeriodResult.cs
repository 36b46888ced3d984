using System.Text.Json.Serialization;
using Ostwald.Contracts.Findings;

namespace Ostwald.Contracts.Results;

/// <summary>
/// A monitoring period's figures. The tonnes are sums over the campaigns that have a figure, and null when it touches
/// some and none has.
/// </summary>
public sealed record PeriodResult(string Plant, DateOnly From, DateOnly To)
{
    /// <summary>True while a campaign that it touches is open, or rests on one that is.</summary>
    public bool Provisional { get; init; }

    public double CreditedAcidTonnes { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.Never)]
    public double? BaselineTonnesCo2e { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.Never)]
    public double? ProjectTonnesCo2e { get; init; }

    /// <summary>Zero under every methodology here.</summary>
    public double LeakageTonnesCo2e { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.Never)]
    public double? ReductionTonnesCo2e { get; init; }

    public SortedDictionary<int, double> Vintages { get; init; } = [];

    public IReadOnlyList<PeriodPart> Campaigns { get; init; } = [];

    /// <summary>Of the plant, these campaigns, and what they rest on. Absent in a statement.</summary>
    public IReadOnlyList<Finding>? Findings { get; init; }
}

/// <summary>The hours of one project campaign that start in a period, with that campaign's own factors.</summary>
public sealed record PeriodPart(string Id, int OperatingHours, double AcidTonnes, double CreditedAcidTonnes)
{
    public double? BaselineFactor { get; init; }

    public double? AppliedFactor { get; init; }

    public double? BaselineTonnesCo2e { get; init; }

    public double? ProjectTonnesCo2e { get; init; }

    public double? ReductionTonnesCo2e { get; init; }

    public SortedDictionary<int, double> Vintages { get; init; } = [];
}
