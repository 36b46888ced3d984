using Ostwald.Crediting.Mass;
using Ostwald.Crediting.Means;
using Ostwald.Crediting.Monitoring;
using Ostwald.Plants.Methodologies;

namespace Ostwald.Crediting.Project;

/// <summary>EF_n, a project campaign's own t N2O per t acid (AM0034 v5, equations 5 to 7).</summary>
/// <param name="DivisorTonnes">NAP, less the acid of unsubstituted hours, since those add no N2O either.</param>
public sealed record ProjectFactor(CampaignMass Mass, double DivisorTonnes, double? Value)
{
    public static ProjectFactor Of(
        MonitoredCampaign campaign,
        CampaignMass mass,
        Methodology methodology,
        double? uncertaintyPercent
    )
    {
        var divisorTonnes = campaign.Hours.Where(hour => hour.Unsubstituted is null).Sum(hour => hour.AcidTonnes);

        var factor = Factors.Of(mass.N2oTonnes, divisorTonnes);
        if (methodology.DeductsUncertaintyFromProject)
        {
            factor *= 1 - (uncertaintyPercent / 100);
        }

        return new ProjectFactor(mass, divisorTonnes, factor);
    }
}
