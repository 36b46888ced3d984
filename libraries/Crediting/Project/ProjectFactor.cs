using Ostwald.Crediting.Means;
using Ostwald.Crediting.Monitoring;
using Ostwald.Plants.Methodologies;

namespace Ostwald.Crediting.Project;

/// <summary>EF_n (AM0034 v5, equations 5 to 7). An unsubstituted hour has no mass, so its acid leaves the divisor.</summary>
public sealed record ProjectFactor(CampaignEmissions? Emissions, double DivisorTonnes, double? Value)
{
    public static ProjectFactor Of(MonitoredCampaign campaign, Methodology methodology, double? uncertaintyPercent)
    {
        var sample = campaign.Measured.Where(hour => hour.IsInside || !methodology.EnvelopeFiltersProject).ToList();
        var emissions = CampaignEmissions.Of(campaign, CampaignMeans.Of(sample, sample, methodology.FlowWeighted));
        var divisorTonnes = campaign.Hours.Where(hour => hour.Unsubstituted is null).Sum(hour => hour.AcidTonnes);
        return new ProjectFactor(
            emissions,
            divisorTonnes,
            (methodology.DeductsUncertaintyFromProject ? 1 - (uncertaintyPercent / 100) : 1)
                * Factors.Of(emissions?.N2oTonnes, divisorTonnes)
        );
    }
}
