using Ostwald.Crediting.Means;
using Ostwald.Crediting.Monitoring;
using Ostwald.Plants.Numbers;

namespace Ostwald.Crediting.Baseline;

/// <summary>EF_BL for one length. The factor is null without emissions, acid or UNC.</summary>
public sealed record BaselineFactor(double? LengthTonnes, CampaignEmissions? Emissions, double? Value);

/// <summary>AM0034 v5, equations 1 to 3, and Campaign length.</summary>
public sealed record BaselineCampaign(MonitoredCampaign Campaign, bool FlowWeighted, double? UncertaintyPercent)
{
    public string Id => Campaign.Id;

    public double AcidTonnes => Campaign.Hours.Sum(hour => hour.AcidTonnes);

    public int HoursOutside => Campaign.Hours.Count(hour => !hour.IsInside);

    public bool IsMostlyOutside => 2 * HoursOutside > Campaign.Hours.Count;

    public bool IsValid => !IsMostlyOutside && !Campaign.Run.Campaign.Rejected;

    /// <summary>The length cuts the concentration sample alone. Flow, OH and NAP stay whole.</summary>
    public BaselineFactor FactorAt(double? lengthTonnes)
    {
        var (inside, withinLength, cumulativeTonnes) = (new List<MonitoredHour>(), new List<MonitoredHour>(), 0.0);
        foreach (var hour in Campaign.Hours)
        {
            cumulativeTonnes += hour.AcidTonnes;
            if (hour is { IsMeasured: true, IsInside: true })
            {
                inside.Add(hour);
                if (Limit.Within(cumulativeTonnes, null, lengthTonnes))
                {
                    withinLength.Add(hour);
                }
            }
        }

        var emissions = CampaignEmissions.Of(Campaign, CampaignMeans.Of(inside, withinLength, FlowWeighted));
        return new BaselineFactor(
            lengthTonnes,
            emissions,
            (1 - (UncertaintyPercent / 100)) * Factors.Of(emissions?.N2oTonnes, cumulativeTonnes)
        );
    }
}
