using System.Text.Json.Serialization;
using Ostwald.Contracts.Findings;

namespace Ostwald.Contracts.Results;

public sealed record AnnualResult(string Plant, int Year, int OperatingHours, int SubstitutedHours)
{
    [JsonIgnore(Condition = JsonIgnoreCondition.Never)]
    public double? N2oTonnes { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.Never)]
    public long? Co2eTonnes { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.Never)]
    public double? MeanKgPerHour { get; init; }

    public double? ExpandedUncertaintyPercent { get; init; }

    /// <summary>
    /// 1, 2 or 3 for an expanded uncertainty of at most 10, 7.5 or 5%. Null when none is met, or the uncertainty is
    /// unknown.
    /// </summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.Never)]
    public int? Tier { get; init; }

    /// <summary>Measurement outages of over five days.</summary>
    public IReadOnlyList<Period> Outages { get; init; } = [];

    public IReadOnlyList<Finding> Findings { get; init; } = [];
}
