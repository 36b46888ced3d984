using Ostwald.Crediting.Baseline;
using Ostwald.Crediting.Monitoring;
using Ostwald.Crediting.Project;

namespace Ostwald.Crediting.Reductions;

/// <summary><see cref="WithinCapacityTonnes"/> is null outside the crediting period.</summary>
public sealed record CreditedHour(MonitoredHour Hour, double? WithinCapacityTonnes, RegulatoryCap? Cap)
{
    /// <summary>An unsubstituted hour uses up capacity, and earns nothing.</summary>
    public double CreditedTonnes => Hour.Unsubstituted is null ? WithinCapacityTonnes ?? 0 : 0;

    public double Baseline(double baselineFactor) => Math.Min(baselineFactor, Cap?.Factor ?? baselineFactor);
}

/// <summary>AM0034 v5, equation 10, hour by hour, because capacity, regulations and vintages all change within a campaign.</summary>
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

    public double? BaselineFactor =>
        Reference?.Value is { } factor ? Math.Min(factor, Ceiling?.Factor ?? factor) : null;

    public double CreditedAcidTonnes => Hours.Sum(hour => hour.CreditedTonnes);

    /// <summary>It may be negative, and stays so.</summary>
    public double? ReductionTonnesCo2e => BaselineFactor is null || Applied is null ? null : Hours.Sum(ReductionOf);

    public double? ReductionOf(CreditedHour hour) =>
        BaselineFactor is { } baseline
            ? ((hour.Baseline(baseline) - Applied?.Value) * hour.CreditedTonnes * Gwp) + 0.0
            : null;

    /// <summary>By local calendar year.</summary>
    public SortedDictionary<int, double> Vintages() =>
        BaselineFactor is null || Applied is null
            ? []
            : new(
                Hours
                    .Where(hour => hour.WithinCapacityTonnes is not null)
                    .GroupBy(hour => hour.Hour.Start.Year)
                    .ToDictionary(year => year.Key, year => year.Sum(ReductionOf) ?? 0)
            );
}
