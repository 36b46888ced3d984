using Ostwald.Crediting.Means;
using Ostwald.Crediting.Monitoring;
using Ostwald.Plants.Numbers;

namespace Ostwald.Crediting.Baseline;

/// <summary>
/// EF_BL, in t N2O per t acid (AM0034 v5, equations 1 to 3):
/// <code>EF_BL = (1 − UNC / 100) × N2O / NAP</code>
/// N2O is the baseline campaign's emissions and NAP its acid. UNC is the measuring system's uncertainty. Deducting it
/// lowers the baseline, so that doubt never earns a credit.
/// </summary>
/// <remarks>
/// The hours have been through Monitoring/ and Downtime/ before this, and their means come from Means/. For a project
/// campaign, <see cref="GauzeChange"/> may then lower the factor, and Reductions/RegulatoryCaps may lower it for an
/// hour.
/// </remarks>
/// <param name="LengthTonnes">The length past which concentrations do not count. Null for no such limit.</param>
/// <param name="Emissions">Null when the campaign has no usable hour.</param>
/// <param name="Value">Null without emissions, acid or UNC.</param>
public sealed record BaselineFactor(double? LengthTonnes, CampaignEmissions? Emissions, double? Value)
{
    /// <summary>
    /// AM0034, Campaign length. N2O rises as gauzes age, so a long baseline would flatter a shorter campaign.
    /// Concentrations therefore count only until the baseline has made <paramref name="lengthTonnes"/> of acid.
    /// Flow, operating hours and NAP stay whole.
    /// </summary>
    public static BaselineFactor Of(BaselineCampaign baseline, double? lengthTonnes)
    {
        var flowSample = new List<MonitoredHour>();
        var concentrationSample = new List<MonitoredHour>();
        var acidSoFarTonnes = 0.0;
        foreach (var hour in baseline.Campaign.Hours)
        {
            acidSoFarTonnes += hour.AcidTonnes;
            if (!hour.IsMeasured || !hour.IsInside)
            {
                continue;
            }

            flowSample.Add(hour);
            if (Limit.Within(acidSoFarTonnes, min: null, max: lengthTonnes))
            {
                concentrationSample.Add(hour);
            }
        }

        var means = CampaignMeans.Of(flowSample, concentrationSample, baseline.FlowWeighted);
        var emissions = CampaignEmissions.Of(baseline.Campaign, means);
        var measuredFactor = Factors.Of(emissions?.N2oTonnes, acidSoFarTonnes);
        var shareAfterUncertainty = 1 - (baseline.UncertaintyPercent / 100);
        return new BaselineFactor(lengthTonnes, emissions, shareAfterUncertainty * measuredFactor);
    }
}
