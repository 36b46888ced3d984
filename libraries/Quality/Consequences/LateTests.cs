using Ostwald.Contracts.Quality;
using Ostwald.Plants.Time;
using Ostwald.Quality.Analysers;

namespace Ostwald.Quality.Consequences;

/// <summary>When a QAL2 or an AST fell due, and the test that answered it, if any has.</summary>
public sealed record Deadline(string Type, int IntervalMonths, DateTimeOffset Due, TestResult? Done)
{
    public bool WasMissed => Done is null || Done.Time > Due;

    /// <summary>The size of the error that the answering test states, if it states one.</summary>
    public double? ErrorPercent => Done?.Test is ParallelTest { ErrorPercent: { } error } ? Math.Abs(error) : null;

    public HourStarts OverdueAmong(HourStarts hours) => hours.Between(Due, Done?.Time);
}

/// <summary>
/// EN 14181: a QAL2 is due every three years and an AST every year, unless the permit says otherwise. A stated function
/// stands for the QAL2 that it came from.
/// </summary>
public static class LateTests
{
    private const int YearsBetweenQal2s = 3;
    private const int MonthsPerYear = 12;

    /// <summary>Those that fall due before the analyser is replaced.</summary>
    public static IEnumerable<Deadline> Deadlines(MonitoredAnalyser analyser)
    {
        var qal2s = analyser.Results.Where(CalibrationFunctions.GivesFunction).ToList();
        var asts = analyser.Results.Where(CountsAsAst).ToList();
        var replaced = analyser.Tenure.To;
        var permit = analyser.Operation.Plant.Permit;
        return DeadlinesAfter(qal2s, "qal2", MonthsPerYear * (permit?.Qal2IntervalYears ?? YearsBetweenQal2s))
            .Concat(DeadlinesAfter(asts, "ast", permit?.AstIntervalMonths ?? MonthsPerYear))
            .Where(deadline => replaced is null || deadline.Due < replaced);
    }

    /// <summary>The overdue hours are corrected by the late test's error, once that is recorded.</summary>
    public static IEnumerable<LateCorrection> Corrections(MonitoredAnalyser analyser)
    {
        foreach (var deadline in Deadlines(analyser))
        {
            if (deadline is { WasMissed: true, Done: { } late, ErrorPercent: { } errorPercent })
            {
                yield return new LateCorrection(
                    analyser.Tenure.Channel,
                    deadline.Due,
                    late.Time,
                    late.Id,
                    errorPercent
                );
            }
        }
    }

    /// <summary>A new calibration function takes the place of that year's AST.</summary>
    public static bool CountsAsAst(TestResult result) =>
        result is SurveillanceResult || CalibrationFunctions.GivesFunction(result);

    // Each test sets a deadline, which the next one answers.
    private static IEnumerable<Deadline> DeadlinesAfter(List<TestResult> tests, string type, int months)
    {
        foreach (var (index, test) in tests.Index())
        {
            yield return new Deadline(type, months, test.Time.AddMonths(months), tests.ElementAtOrDefault(index + 1));
        }
    }
}
