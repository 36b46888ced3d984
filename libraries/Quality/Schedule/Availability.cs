using Ostwald.Contracts.Quality;
using Ostwald.Plants.Hours;
using Ostwald.Plants.Numbers;
using Ostwald.Plants.Time;
using Ostwald.Quality.Analysers;

namespace Ostwald.Quality.Schedule;

/// <summary>Meter code 4.4.1 and 5.1.3 b: 95% of operating hours, counting only data that is in control.</summary>
public static class Availability
{
    public const double RequiredPercent = 95;

    public static IReadOnlyList<MonthlyAvailability> Of(MonitoredAnalyser analyser)
    {
        if (!analyser.IsMain)
        {
            return [];
        }

        // A month may be shared by two campaigns.
        var counts = analyser.Campaigns.SelectMany(campaign => CountsIn(campaign.Run, analyser));
        var months = new List<MonthlyAvailability>();
        foreach (var month in counts.GroupBy(count => count.Month))
        {
            var operatingHours = month.Sum(count => count.OperatingHours);
            var validHours = month.Sum(count => count.ValidHours);
            var percent = 100.0 * validHours / operatingHours;
            var isMet = Limit.AtLeast(percent, RequiredPercent);
            months.Add(new MonthlyAvailability($"{month.Key:yyyy-MM}", operatingHours, validHours, percent, isMet));
        }

        return months;
    }

    private static List<MonthCount> CountsIn(CampaignRun run, MonitoredAnalyser analyser)
    {
        var inputs = new Inputs(analyser.TenureIn(run), analyser.OutOfControlPeriods.During(run.Start, run.End));
        return run.Once("monthly availability", inputs, CountHours);
    }

    private static List<MonthCount> CountHours(CampaignRun run, Inputs inputs) =>
        run
            .Hours.Where(hour => inputs.Tenure.HoldsAt(hour.Start))
            .GroupBy(hour => new DateOnly(hour.Start.Year, hour.Start.Month, 1))
            .Select(month => new MonthCount(month.Key, month.Count(), month.Count(hour => IsValid(hour, inputs))))
            .ToList();

    private static bool IsValid(OperatingHour hour, Inputs inputs)
    {
        foreach (var period in inputs.OutOfControl)
        {
            if (period.OverlapsHour(hour.Start))
            {
                return false;
            }
        }

        return hour.Hour[inputs.Tenure.Channel] is not null;
    }

    private sealed record Inputs(Tenure Tenure, List<OutOfControlPeriod> OutOfControl);

    private sealed record MonthCount(DateOnly Month, int OperatingHours, int ValidHours);
}
