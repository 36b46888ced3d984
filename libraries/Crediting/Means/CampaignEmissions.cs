using Ostwald.Contracts.Plants;
using Ostwald.Crediting.Monitoring;

namespace Ostwald.Crediting.Means;

/// <summary>AM0034 v5, equations 1 and 5: every measured hour counts at the means, and downtime at its substitute.</summary>
public sealed class CampaignEmissions
{
    private readonly bool isBaseline;

    private CampaignEmissions(MonitoredCampaign campaign, CampaignMeans means)
    {
        (Means, isBaseline) = (means, campaign.Run.Kind == CampaignKind.Baseline);
        MeasuredHours = campaign.Measured.Count();
        SubstitutedTonnes = campaign.Downtime.Sum(N2oTonnesOf);
    }

    public CampaignMeans Means { get; }

    public int MeasuredHours { get; }

    public double SubstitutedTonnes { get; }

    public double N2oTonnes => (Means.N2oTonnesPerHour * MeasuredHours) + SubstitutedTonnes;

    public static CampaignEmissions? Of(MonitoredCampaign campaign, CampaignMeans? means) =>
        means is null ? null : new(campaign, means);

    /// <summary>A baseline's substitute is never above the mean hour, so that excluded data cannot come back this way.</summary>
    public double N2oTonnesOf(MonitoredHour hour) =>
        hour.IsMeasured ? Means.N2oTonnesPerHour
        : hour.Substitute is not { } substitute ? 0
        : isBaseline ? Math.Min(substitute.N2oTonnes, Means.N2oTonnesPerHour)
        : substitute.N2oTonnes;
}
