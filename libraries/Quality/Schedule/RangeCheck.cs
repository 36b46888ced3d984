using Ostwald.Contracts.Quality;
using Ostwald.Plants.Numbers;
using Ostwald.Plants.Time;
using Ostwald.Quality.Analysers;
using Ostwald.Quality.Consequences;

namespace Ostwald.Quality.Schedule;

/// <summary>EN 14181: a new QAL2 is due after more than five weeks between ASTs with over 5% of hours out of range, or one week with over 40%.</summary>
public static class RangeCheck
{
    private const double OftenPercent = 5;
    private const int WeeksAllowed = 5;
    private const double OncePercent = 40;

    public static IReadOnlyList<WeeklyRange> Of(MonitoredAnalyser analyser)
    {
        var ranged = CalibrationFunctions.Of(analyser.Tests).Where(function => function.ValidUpTo is not null).ToList();
        var resets = analyser
            .Results.Where(result => result is SurveillanceResult || CalibrationFunctions.YieldOf(result) is not null)
            .Select(result => WeekOf(result.Time))
            .ToList();
        var judged = new List<Tally>();
        CalibrationFunction? function = null;
        foreach (var hour in ranged.Count == 0 ? [] : analyser.Hours)
        {
            function = function?.HoldsAt(hour.Start) == true ? function : InForce(ranged, hour.Start);
            if (function is not null && hour.Hour[analyser.Tenure.Channel] is { } value)
            {
                if (judged.Count == 0 || judged[^1].Week != WeekOf(hour.Start))
                {
                    judged.Add(new Tally(WeekOf(hour.Start)));
                }

                judged[^1].Hours++;
                judged[^1].Outside += Limit.Within(value, 0, function.ValidUpTo) ? 0 : 1;
            }
        }

        return judged.ConvertAll(week =>
        {
            var since = resets.FindLast(reset => reset <= week.Week);
            var often =
                week.IsOften
                && judged.Count(other => other.Week >= since && other.Week <= week.Week && other.IsOften)
                    > WeeksAllowed;
            return new WeeklyRange(
                DateOnly.FromDayNumber(7 * week.Week),
                week.Hours,
                week.Outside,
                week.Percent,
                often || !Limit.AtMost(week.Percent, OncePercent)
            );
        });
    }

    private static CalibrationFunction? InForce(List<CalibrationFunction> functions, DateTimeOffset time) =>
        functions.Find(function => function.HoldsAt(time));

    // Day 0 was a Monday.
    private static int WeekOf(DateTimeOffset time) => time.LocalDate().DayNumber / 7;

    private sealed record Tally(int Week)
    {
        public int Hours { get; set; }

        public int Outside { get; set; }

        public double Percent => 100.0 * Outside / Hours;

        public bool IsOften => !Limit.AtMost(Percent, OftenPercent);
    }
}
