using Ostwald.Crediting.Baseline;
using Ostwald.Crediting.Monitoring;
using Ostwald.Crediting.Project;

namespace Ostwald.Crediting.Reductions;

/// <summary>
/// A project campaign's reduction (AM0034 v5, equation 10):
/// <code>ER = Σ (the hour's baseline − EF_p) × the hour's credited acid × GWP</code>
/// It goes hour by hour, because capacity, regulations and vintages all change within a campaign.
/// </summary>
/// <param name="Factor">EF_n, the campaign's own factor.</param>
/// <param name="Applied">EF_p. Null when the campaign has no factor of its own.</param>
public sealed record ProjectCampaign(
    MonitoredCampaign Campaign,
    ProjectFactor Factor,
    AppliedFactor? Applied,
    ProjectBaseline Baseline,
    IReadOnlyList<CreditedHour> Hours,
    double Gwp
)
{
    public string Id => Campaign.Id;

    /// <summary>A legal limit can still lower it for an hour.</summary>
    public double? BaselineFactor => Baseline.Factor;

    public double CreditedAcidTonnes => Hours.Sum(hour => hour.CreditedTonnes);

    /// <summary>It may be negative, and stays so.</summary>
    public double? ReductionTonnesCo2e => HasBothFactors ? Hours.Sum(ReductionOf) : null;

    private bool HasBothFactors => BaselineFactor is not null && Applied is not null;

    /// <summary>
    /// What the law forbids is no reduction, so a lower legal limit takes the baseline factor's place.
    /// </summary>
    public double? BaselineOf(CreditedHour hour) =>
        Baseline.FactorAt(hour.Hour.Start) is { } factor ? Math.Min(factor, hour.Cap?.Factor ?? factor) : null;

    public double? ReductionOf(CreditedHour hour)
    {
        if (BaselineOf(hour) is not { } baselineFactor || Applied is null)
        {
            return null;
        }

        var avoidedPerTonne = baselineFactor - Applied.Value;
        return Zero.Unsigned(avoidedPerTonne * hour.CreditedTonnes * Gwp);
    }

    /// <summary>The reduction by local calendar year.</summary>
    public SortedDictionary<int, double> Vintages()
    {
        var vintages = new SortedDictionary<int, double>();
        if (!HasBothFactors)
        {
            return vintages;
        }

        var inCreditingPeriod = Hours.Where(hour => hour.WithinCapacityTonnes is not null);
        foreach (var year in inCreditingPeriod.GroupBy(hour => hour.Hour.Start.Year))
        {
            vintages[year.Key] = year.Sum(ReductionOf) ?? 0;
        }

        return vintages;
    }
}
