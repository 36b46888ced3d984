using Ostwald.Contracts.Quality;
using Ostwald.Contracts.Readings;
using Ostwald.Plants.Time;
using Ostwald.Quality.Analysers;
using Ostwald.Quality.Consequences;

namespace Ostwald.Quality.Schedule;

/// <summary>EN 14181: when the next QAL2, AST and QAL3 check are due.</summary>
internal static class En14181Schedule
{
    public const int UsualQal3Days = 7;

    public static int DaysBetweenQal3Checks(MonitoredAnalyser analyser) =>
        analyser.Tenure.Analyser?.Qal3IntervalDays ?? UsualQal3Days;

    /// <summary>A daily drift check does for a QAL3 check, since both test zero and span.</summary>
    public static bool CountsAsQal3(TestResult result) => result is Qal3Result or DriftResult;

    /// <summary>A test may be due for several reasons, and the earliest is given.</summary>
    public static IEnumerable<DueTest> Due(MonitoredAnalyser analyser, DateTimeOffset? inService) =>
        AllReasons(analyser, inService).OrderBy(test => test.Due).DistinctBy(test => test.Type);

    private static IEnumerable<DueTest> AllReasons(MonitoredAnalyser analyser, DateTimeOffset? inService)
    {
        foreach (var deadline in LateTests.Deadlines(analyser).Where(deadline => deadline.Done is null))
        {
            yield return new DueTest(deadline.Type, deadline.Due, Overdue: false, Every(deadline.IntervalMonths));
        }

        var isAlberta = analyser.Operation.Methodology.IsAlberta;
        var lastCalibrated = analyser.Results.LastOrDefault(CalibrationFunctions.GivesFunction)?.Time;
        if (lastCalibrated is null && !isAlberta)
        {
            yield return new DueTest("qal2", inService, Overdue: false, "None has been passed");
        }

        if (AfterFailedAst(analyser, lastCalibrated) is { } afterFailedAst)
        {
            yield return afterFailedAst;
        }

        if (AfterLeavingRange(analyser, lastCalibrated) is { } afterLeavingRange)
        {
            yield return afterLeavingRange;
        }

        if (!isAlberta && analyser.Tenure.Channel == Channel.N2o)
        {
            var lastChecked = analyser.Results.LastOrDefault(CountsAsQal3)?.Time ?? inService;
            var days = DaysBetweenQal3Checks(analyser);
            var reason = days == UsualQal3Days ? "Every week" : $"Every {days} days, as certified";
            yield return new DueTest("qal3", lastChecked?.AddDays(days), Overdue: false, reason);
        }
    }

    private static string Every(int months) =>
        months switch
        {
            12 => "Every year",
            36 => "Every three years",
            _ => $"Every {months} months, by the permit",
        };

    private static DueTest? AfterFailedAst(MonitoredAnalyser analyser, DateTimeOffset? lastCalibrated)
    {
        var lastAst = analyser.Results.LastOrDefault(result => result is SurveillanceResult);
        if (lastAst?.Verdict != Verdict.Fail || lastCalibrated > lastAst.Time)
        {
            return null;
        }

        return new DueTest("qal2", lastAst.Time, Overdue: false, $"AST {lastAst.Id} failed");
    }

    private static DueTest? AfterLeavingRange(MonitoredAnalyser analyser, DateTimeOffset? lastCalibrated)
    {
        foreach (var week in analyser.WeeklyRanges.Where(week => week.Qal2Due))
        {
            var nextMonday = week.Week.AddDays(RangeCheck.DaysPerWeek);
            if (nextMonday > lastCalibrated?.LocalDate())
            {
                var reason = $"Readings left the valid range in the week of {week.Week:yyyy-MM-dd}";
                return new DueTest("qal2", analyser.Operation.Clock.Midnight(nextMonday), Overdue: false, reason);
            }
        }

        return null;
    }
}
