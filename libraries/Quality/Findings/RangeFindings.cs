using Ostwald.Contracts.Findings;
using Ostwald.Contracts.Quality;
using Ostwald.Quality.Analysers;
using Ostwald.Quality.Schedule;

namespace Ostwald.Quality.Findings;

/// <summary>EN 14181, QAL2: weeks with so many hours outside the valid range that a new QAL2 is due.</summary>
internal static class RangeFindings
{
    public static IEnumerable<Finding> Of(MonitoredAnalyser analyser)
    {
        var weeks = analyser.WeeklyRanges.Where(week => week.Qal2Due).ToList();
        if (weeks.Count == 0)
        {
            return [];
        }

        var days = weeks.SelectMany(DaysOf).ToHashSet();
        return analyser.ForHours(
            hours => hours.OnDays(days.Contains),
            "outside-calibration-range",
            Severity.Warning,
            "EN 14181, QAL2",
            _ =>
                $"Readings of {analyser.Tenure.Title} lay outside the calibration function's valid range "
                + "so often that a new QAL2 is due."
        );
    }

    private static IEnumerable<DateOnly> DaysOf(WeeklyRange week) =>
        Enumerable.Range(0, RangeCheck.DaysPerWeek).Select(week.Week.AddDays);
}
