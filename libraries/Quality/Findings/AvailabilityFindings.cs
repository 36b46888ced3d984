using Ostwald.Contracts.Findings;
using Ostwald.Quality.Analysers;
using Ostwald.Quality.Schedule;

namespace Ostwald.Quality.Findings;

/// <summary>Meter code 4.4.1: months in which too few operating hours have valid data.</summary>
internal static class AvailabilityFindings
{
    public static IEnumerable<Finding> Of(MonitoredAnalyser analyser)
    {
        var lowMonths = Availability.Of(analyser).Where(month => !month.Met).Select(month => month.Month).ToHashSet();
        if (lowMonths.Count == 0)
        {
            return [];
        }

        return analyser.ForHours(
            hours => hours.OnDays(day => lowMonths.Contains($"{day:yyyy-MM}")),
            "low-availability",
            Severity.Warning,
            "meter code 4.4.1",
            _ =>
                $"In these months {analyser.Tenure.Title} gave valid data "
                + $"for under {Availability.RequiredPercent}% of the operating hours."
        );
    }
}
