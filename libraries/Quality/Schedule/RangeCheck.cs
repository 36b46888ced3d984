using Ostwald.Contracts.Quality;
using Ostwald.Plants.Numbers;
using Ostwald.Plants.Time;
using Ostwald.Quality.Analysers;
using Ostwald.Quality.Consequences;

namespace Ostwald.Quality.Schedule;

/// <summary>
/// EN 14181: a new QAL2 is due after more than five weeks between ASTs with over 5% of hours out of range, or one week
/// with over 40%.
/// </summary>
public static class RangeCheck
{
    public const int DaysPerWeek = 7;

    private const double OftenPercent = 5;
    private const int WeeksAllowed = 5;
    private const double OncePercent = 40;

    public static IReadOnlyList<WeeklyRange> Of(MonitoredAnalyser analyser)
    {
        var astWeeks = analyser.Results.Where(LateTests.CountsAsAst).Select(result => WeekOf(result.Time)).ToList();
        var weeks = CountHours(analyser);
        return weeks.ConvertAll(week =>
        {
            var monday = DateOnly.FromDayNumber(DaysPerWeek * week.Number);
            var qal2Due = IsOneWeekTooMany(week, weeks, astWeeks) || !Limit.AtMost(week.PercentOutside, OncePercent);
            return new WeeklyRange(monday, week.Hours, week.HoursOutside, week.PercentOutside, qal2Due);
        });
    }

    // Only an hour with a value, under a function that has a valid range, is counted.
    private static List<Week> CountHours(MonitoredAnalyser analyser)
    {
        var functions = CalibrationFunctions
            .Of(analyser.Tests)
            .Where(function => function.ValidUpTo is not null)
            .ToList();
        if (functions.Count == 0)
        {
            return [];
        }

        var weeks = new List<Week>();
        CalibrationFunction? function = null;
        foreach (var hour in analyser.Hours)
        {
            if (function is null || !function.HoldsAt(hour.Start))
            {
                function = InForce(functions, hour.Start);
            }

            if (function is null || hour.Hour[analyser.Tenure.Channel] is not { } value)
            {
                continue;
            }

            var number = WeekOf(hour.Start);
            if (weeks.Count == 0 || weeks[^1].Number != number)
            {
                weeks.Add(new Week(number));
            }

            weeks[^1].Hours++;
            if (!Limit.Within(value, 0, function.ValidUpTo))
            {
                weeks[^1].HoursOutside++;
            }
        }

        return weeks;
    }

    private static bool IsOneWeekTooMany(Week week, List<Week> weeks, List<int> astWeeks)
    {
        if (!week.IsOftenOutside)
        {
            return false;
        }

        var lastAstWeek = astWeeks.LastOrDefault(number => number <= week.Number, defaultValue: 0);
        var sinceAst = weeks.Where(other => other.Number >= lastAstWeek && other.Number <= week.Number);
        return sinceAst.Count(other => other.IsOftenOutside) > WeeksAllowed;
    }

    private static CalibrationFunction? InForce(List<CalibrationFunction> functions, DateTimeOffset time) =>
        functions.Find(function => function.HoldsAt(time));

    // Day number 0 is a Monday, so weeks start on Mondays.
    private static int WeekOf(DateTimeOffset time) => time.LocalDate().DayNumber / DaysPerWeek;

    private sealed class Week(int number)
    {
        public int Number { get; } = number;

        public int Hours { get; set; }

        public int HoursOutside { get; set; }

        public double PercentOutside => 100.0 * HoursOutside / Hours;

        public bool IsOftenOutside => !Limit.AtMost(PercentOutside, OftenPercent);
    }
}
