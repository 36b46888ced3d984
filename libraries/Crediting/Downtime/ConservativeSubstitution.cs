using Ostwald.Contracts.Plants;
using Ostwald.Crediting.Baseline;
using Ostwald.Crediting.Monitoring;
using Ostwald.Plants.Time;

namespace Ostwald.Crediting.Downtime;

/// <summary>
/// AM0034, Downtime of automated measuring system. An hour without a measurement counts against the project: it is
/// taken to be low in a baseline, and high in a project campaign.
/// </summary>
public static class ConservativeSubstitution
{
    public static MonitoredCampaign Apply(MonitoredCampaign campaign)
    {
        var hours = campaign.Run.Kind == CampaignKind.Baseline ? InBaseline(campaign) : InProject(campaign);
        return campaign with { Hours = hours };
    }

    private static List<MonitoredHour> InBaseline(MonitoredCampaign campaign)
    {
        var hours = new List<MonitoredHour>(campaign.Hours.Count);
        MonitoredHour? latestMeasured = null;
        foreach (var hour in campaign.Hours)
        {
            if (hour.IsMeasured)
            {
                latestMeasured = hour;
                hours.Add(hour);
            }
            else
            {
                hours.Add(hour with { Substitute = LowSubstitute(hour, latestMeasured) });
            }
        }

        return hours;
    }

    // The lower of the latest measurement and the IPCC's default.
    private static Substitute LowSubstitute(MonitoredHour hour, MonitoredHour? latestMeasured)
    {
        var byDefault = new Substitute(IpccDefault.Factor * hour.AcidTonnes, "4.5 kg per tonne of its acid");
        if (latestMeasured is null)
        {
            return byDefault;
        }

        var carriedTonnes = hour.N2oTonnesFilledWith(latestMeasured.MgPerNm3, latestMeasured.Nm3PerHour);
        var carried = new Substitute(carriedTonnes, $"the latest measured hour, {latestMeasured.Start.Shown()}");
        return carried.N2oTonnes < byDefault.N2oTonnes ? carried : byDefault;
    }

    private static IReadOnlyList<MonitoredHour> InProject(MonitoredCampaign campaign)
    {
        if (!campaign.Measured.Any() || !campaign.Downtime.Any())
        {
            return campaign.Hours;
        }

        var highestMgPerNm3 = campaign.Measured.Max(hour => hour.MgPerNm3);
        var highestNm3PerHour = campaign.Measured.Max(hour => hour.Nm3PerHour);
        var basis =
            "the campaign's highest measured values, "
            + $"{highestMgPerNm3:0.##} mg/Nm3 and {highestNm3PerHour:0.#} Nm3/h";

        MonitoredHour Substituted(MonitoredHour hour)
        {
            var tonnes = hour.N2oTonnesFilledWith(highestMgPerNm3, highestNm3PerHour);
            return hour with { Substitute = new Substitute(tonnes, basis) };
        }

        return [.. campaign.Hours.Select(hour => hour.IsMeasured ? hour : Substituted(hour))];
    }
}
