using Ostwald.Contracts.Plants;
using Ostwald.Crediting.Monitoring;

namespace Ostwald.Crediting.Means;

/// <summary>
/// A campaign's N2O (AM0034 v5, equations 1 and 5). Every measured hour counts at the campaign's means, even one that
/// the filters kept out of them. A downtime hour counts at its substitute.
/// </summary>
public sealed class CampaignEmissions
{
    private readonly bool isBaseline;

    private CampaignEmissions(MonitoredCampaign campaign, CampaignMeans means)
    {
        isBaseline = campaign.Run.Kind == CampaignKind.Baseline;
        Means = means;
        MeasuredHours = campaign.Measured.Count();
        SubstitutedTonnes = campaign.Downtime.Sum(N2oTonnesOf);
    }

    public CampaignMeans Means { get; }

    public int MeasuredHours { get; }

    public double SubstitutedTonnes { get; }

    public double N2oTonnes => (Means.N2oTonnesPerHour * MeasuredHours) + SubstitutedTonnes;

    public static CampaignEmissions? Of(MonitoredCampaign campaign, CampaignMeans? means) =>
        means is null ? null : new(campaign, means);

    /// <summary>What one hour adds to <see cref="N2oTonnes"/>.</summary>
    public double N2oTonnesOf(MonitoredHour hour)
    {
        if (hour.IsMeasured)
        {
            return Means.N2oTonnesPerHour;
        }

        // An hour without a substitute adds nothing. A baseline still counts its acid, which lowers the factor.
        if (hour.Substitute is not { } substitute)
        {
            return 0;
        }

        // In a baseline a substitute is never above the mean hour. Otherwise a high reading that the filters dropped
        // could come back as the substitute for the hours after it.
        return isBaseline ? Math.Min(substitute.N2oTonnes, Means.N2oTonnesPerHour) : substitute.N2oTonnes;
    }
}
