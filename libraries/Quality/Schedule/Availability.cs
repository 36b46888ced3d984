using Ostwald.Contracts.Quality;
using Ostwald.Plants.Hours;
using Ostwald.Plants.Numbers;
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

        var months = new List<MonthlyAvailability>();
        foreach (var month in analyser.Hours.GroupBy(hour => new DateOnly(hour.Start.Year, hour.Start.Month, 1)))
        {
            var operatingHours = month.Count();
            var validHours = month.Count(hour => IsValid(analyser, hour));
            var percent = 100.0 * validHours / operatingHours;
            var isMet = Limit.AtLeast(percent, RequiredPercent);
            months.Add(new MonthlyAvailability($"{month.Key:yyyy-MM}", operatingHours, validHours, percent, isMet));
        }

        return months;
    }

    private static bool IsValid(MonitoredAnalyser analyser, OperatingHour hour)
    {
        if (hour.Hour[analyser.Tenure.Channel] is null)
        {
            return false;
        }

        // Most analysers are never out of control, and the count spares them a search for every hour.
        return analyser.OutOfControlPeriods.Count == 0 || !IsOutOfControl(analyser, hour);
    }

    private static bool IsOutOfControl(MonitoredAnalyser analyser, OperatingHour hour) =>
        analyser.OutOfControlPeriods.Any(period => period.OverlapsHour(hour.Start));
}
