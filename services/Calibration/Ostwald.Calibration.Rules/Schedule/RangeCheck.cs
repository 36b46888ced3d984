using Ostwald.Calibration.Rules.Analysers;
using Ostwald.Calibration.Rules.Consequences;
using Ostwald.Contracts.Quality;
using Ostwald.SharedRules.Numbers;
using Ostwald.SharedRules.Time;

namespace Ostwald.Calibration.Rules.Schedule;

/// <summary>EN 14181: a new QAL2 is due after more than five weeks between ASTs with over 5% of hours out of range, or one week with over 40%.</summary>
public static class RangeCheck
{
    private const double OftenPercent = 5;
    private const int WeeksAllowed = 5;
    private const double OncePercent = 40;

    public static IReadOnlyList<WeeklyRange> Of(MonitoredAnalyser analyser)
    {
        var ranged = CalibrationFunctions.Of(analyser.Tests).Where(function => function.ValidUpTo is not null).ToList();
        var resets = analyser.Results.Where(result => result is SurveillanceResult || CalibrationFunctions.YieldOf(result) is not null).Select(result => MondayOf(result.Time)).ToList();
        var judged = from hour in ranged.Count == 0 ? [] : analyser.Hours
                     let function = ranged.Find(function => function.HoldsAt(hour.Start))
                     let value = hour.Hour[analyser.Tenure.Channel]
                     where function is not null && value is not null
                     group !Limit.Within(value!.Value, 0, function!.ValidUpTo) by MondayOf(hour.Start);
        var weeks = new List<WeeklyRange>();
        foreach (var week in judged)
        {
            var percent = 100.0 * week.Count(outside => outside) / week.Count();
            var since = resets.LastOrDefault(reset => reset <= week.Key);
            var often = !Limit.AtMost(percent, OftenPercent) && weeks.Count(earlier => earlier.Week >= since && !Limit.AtMost(earlier.PercentOutside, OftenPercent)) >= WeeksAllowed;
            weeks.Add(new WeeklyRange(week.Key, week.Count(), week.Count(outside => outside), percent, often || !Limit.AtMost(percent, OncePercent)));
        }

        return weeks;
    }

    private static DateOnly MondayOf(DateTimeOffset time) => time.LocalDate().AddDays(-(((int)time.DayOfWeek + 6) % 7));
}
