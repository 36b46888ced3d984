using Ostwald.Contracts.Plants;
using Ostwald.Crediting.Baseline;
using Ostwald.Crediting.Monitoring;
using Ostwald.Plants.Numbers;
using Ostwald.Plants.Time;

namespace Ostwald.Crediting.Downtime;

/// <summary>AM0034, Downtime of automated measuring system: low in a baseline, high in a project.</summary>
public static class ConservativeSubstitution
{
    public static MonitoredCampaign Apply(MonitoredCampaign campaign) =>
        campaign with
        {
            Hours = campaign.Run.Kind == CampaignKind.Baseline ? InBaseline(campaign) : InProject(campaign),
        };

    /// <summary>Whichever of the two values was measured is kept.</summary>
    public static double N2oTonnes(MonitoredHour hour, double mgPerNm3, double nm3PerHour) =>
        Gas.N2oTonnes(hour.Concentration.Value ?? mgPerNm3, hour.Flow.Value ?? nm3PerHour);

    private static List<MonitoredHour> InBaseline(MonitoredCampaign campaign)
    {
        MonitoredHour? latest = null;
        return
        [
            .. campaign.Hours.Select(hour =>
            {
                if (hour.IsMeasured)
                {
                    return latest = hour;
                }

                var ceiling = new Substitute(IpccDefault.Factor * hour.AcidTonnes, "4.5 kg per tonne of its acid");
                var carried = latest is null
                    ? ceiling
                    : new Substitute(
                        N2oTonnes(hour, latest.MgPerNm3, latest.Nm3PerHour),
                        $"the latest measured hour, {latest.Start.Shown()}"
                    );
                return hour with { Substitute = carried.N2oTonnes < ceiling.N2oTonnes ? carried : ceiling };
            }),
        ];
    }

    private static IReadOnlyList<MonitoredHour> InProject(MonitoredCampaign campaign)
    {
        if (!campaign.Measured.Any() || !campaign.Downtime.Any())
        {
            return campaign.Hours;
        }

        var (concentration, flow) = (
            campaign.Measured.Max(hour => hour.MgPerNm3),
            campaign.Measured.Max(hour => hour.Nm3PerHour)
        );
        var basis = $"the campaign's highest measured values, {concentration:0.##} mg/Nm3 and {flow:0.#} Nm3/h";
        return
        [
            .. campaign.Hours.Select(hour =>
                hour.IsMeasured
                    ? hour
                    : hour with
                    {
                        Substitute = new Substitute(N2oTonnes(hour, concentration, flow), basis),
                    }
            ),
        ];
    }
}
