using Ostwald.Contracts.Quality;
using Ostwald.Plants.Hours;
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

    private static List<Week> CountHours(MonitoredAnalyser analyser)
    {
        var functions = CalibrationFunctions
            .Of(analyser.Tests)
            .Where(function => function.ValidUpTo is not null)
            .ToList();
        var weeks = new List<Week>();
        foreach (var (run, _) in analyser.Campaigns)
        {
            var inputs = new Inputs(analyser.TenureIn(run), functions.During(run.Start, run.End));
            var counted = inputs.Functions.Count == 0 ? [] : run.Once("weekly range", inputs, CountHoursIn);
            foreach (var week in counted)
            {
                Add(weeks, week);
            }
        }

        return weeks;
    }

    // Only an hour with a value, under a function that has a valid range, is counted.
    private static List<Week> CountHoursIn(CampaignRun run, Inputs inputs)
    {
        var weeks = new List<Week>();
        CalibrationFunction? function = null;
        foreach (var hour in run.Hours.Where(hour => inputs.Tenure.HoldsAt(hour.Start)))
        {
            if (function is null || !function.HoldsAt(hour.Start))
            {
                function = InForce(inputs.Functions, hour.Start);
            }

            if (function is not null && hour.Hour[inputs.Tenure.Channel] is { } value)
            {
                var isOutside = !Limit.Within(value, 0, function.ValidUpTo);
                Add(weeks, new Week(WeekOf(hour.Start), Hours: 1, HoursOutside: isOutside ? 1 : 0));
            }
        }

        return weeks;
    }

    private static void Add(List<Week> weeks, Week more)
    {
        if (weeks is [.., var last] && last.Number == more.Number)
        {
            weeks[^1] = new Week(last.Number, last.Hours + more.Hours, last.HoursOutside + more.HoursOutside);
        }
        else
        {
            weeks.Add(more);
        }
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

    private sealed record Inputs(Tenure Tenure, List<CalibrationFunction> Functions);

    private readonly record struct Week(int Number, int Hours, int HoursOutside)
    {
        public double PercentOutside => 100.0 * HoursOutside / Hours;

        public bool IsOftenOutside => !Limit.AtMost(PercentOutside, OftenPercent);
    }
}
