using Ostwald.Plants.Methodologies;

namespace Ostwald.Crediting.Project;

/// <summary>
/// EF_p, the factor at which a project campaign is credited. It is the campaign's own, unless earlier campaigns
/// make it higher.
/// </summary>
/// <param name="Number">The campaign's place in the series, from 1. It is 0 if it ended before crediting began.</param>
/// <param name="Minimum">From the 11th campaign, the lowest factor of the first ten.</param>
/// <param name="Raised">The campaign's own factor, raised to <paramref name="Minimum"/>.</param>
/// <param name="MovingAverage">The mean of the raised factors so far, this one included.</param>
public sealed record AppliedFactor(int Number, double? Minimum, double Raised, double? MovingAverage)
{
    private const int CampaignsBeforeMinimum = 10;

    public double Value => Math.Max(Raised, MovingAverage ?? Raised);

    /// <summary>A campaign that ended before crediting began counts for neither the minimum nor the average.</summary>
    public static AppliedFactor BeforeCrediting(double ownFactor) => new(0, null, ownFactor, null);

    /// <param name="earlierFactors">The raised factors of the series so far, in time order.</param>
    public static AppliedFactor After(IReadOnlyList<double> earlierFactors, double ownFactor, Methodology methodology)
    {
        // AM0034, Minimum project emission factor.
        var hasMinimum = methodology.MinimumFactor && earlierFactors.Count >= CampaignsBeforeMinimum;
        double? minimum = hasMinimum ? earlierFactors.Take(CampaignsBeforeMinimum).Min() : null;
        var raised = Math.Max(ownFactor, minimum ?? ownFactor);

        // AM0034 v5, equations 8 and 9.
        List<double> series = [.. earlierFactors, raised];
        double? movingAverage = methodology.MovingAverage ? series.Average() : null;
        return new AppliedFactor(series.Count, minimum, raised, movingAverage);
    }
}
