using Ostwald.Contracts.Results;

namespace Ostwald.Reports.Fleet;

/// <summary>A calendar year's plan, beside what a plant has earned and what it will if it goes on as it is.</summary>
/// <param name="PlanTonnesCo2e">The ex-ante estimate. Null if none is entered for that year.</param>
public sealed record YearOutlook(double? PlanTonnesCo2e, double ActualTonnesCo2e, double ForecastTonnesCo2e)
{
    /// <summary>
    /// The rest of the year earns what the open campaign has earned a day so far, stops included. A loss of abatement
    /// that is under way goes on. Without an open campaign nothing more is earned.
    /// </summary>
    public static YearOutlook Of(PlantResult result, PlantWatch? watch, PlantPlanning? planning, int year)
    {
        double? plan = planning?.TonnesCo2eByYear.TryGetValue(year, out var planned) == true ? planned : null;
        var actual = result.Vintages.GetValueOrDefault(year);
        if (
            watch?.OpenCampaigns is not [.., var open]
            || result.Campaigns.FirstOrDefault(campaign => campaign.Id == open.Id)
                is not ProjectResult { ReductionTonnesCo2e: { } earned } project
            || open.Latest <= open.Start
        )
        {
            return new YearOutlook(plan, actual, actual);
        }

        var tonnesPerDay = (earned / (open.Latest - open.Start).TotalDays) - LossBeyondAverage(project, open.Loss);
        var yearStart = new DateTime(year, 1, 1);
        var from = open.Latest.DateTime > yearStart ? open.Latest.DateTime : yearStart;
        DateTime?[] ends = [yearStart.AddYears(1), planning?.CreditingEnd?.ToDateTime(TimeOnly.MinValue)];
        var daysLeft = Math.Max(0, (ends.Min()!.Value - from).TotalDays);
        return new YearOutlook(plan, actual, actual + (tonnesPerDay * daysLeft));
    }

    // The campaign's own factor already holds some of the loss.
    private static double LossBeyondAverage(ProjectResult project, LossWatch? loss)
    {
        if (loss is not { TonnesCo2ePerDay: > 0 } || project.AppliedFactor is not { } applied)
        {
            return 0;
        }

        var shareBeyond =
            (loss.RecentFactor - Math.Max(applied, loss.NormalFactor)) / (loss.RecentFactor - loss.NormalFactor);
        return loss.TonnesCo2ePerDay * Math.Max(0, shareBeyond);
    }
}
