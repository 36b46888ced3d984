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
/// <param name="Reference">The reference baseline's factor at this campaign's length.</param>
/// <param name="Ceiling">What a change of gauze lowers that factor to.</param>
public sealed record ProjectCampaign(
    MonitoredCampaign Campaign,
    ProjectFactor Factor,
    AppliedFactor? Applied,
    BaselineFactor? Reference,
    GauzeCeiling? Ceiling,
    IReadOnlyList<CreditedHour> Hours,
    double Gwp
)
{
    public string Id => Campaign.Id;

    /// <summary>After any ceiling for a change of gauze. A legal limit can still lower it for an hour.</summary>
    public double? BaselineFactor =>
        Reference?.Value is { } factor ? Math.Min(factor, Ceiling?.Factor ?? factor) : null;

    public double CreditedAcidTonnes => Hours.Sum(hour => hour.CreditedTonnes);

    /// <summary>It may be negative, and stays so.</summary>
    public double? ReductionTonnesCo2e => HasBothFactors ? Hours.Sum(ReductionOf) : null;

    private bool HasBothFactors => BaselineFactor is not null && Applied is not null;

    public double? ReductionOf(CreditedHour hour)
    {
        if (BaselineFactor is not { } baselineFactor || Applied is null)
        {
            return null;
        }

        var avoidedPerTonne = hour.Baseline(baselineFactor) - Applied.Value;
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
