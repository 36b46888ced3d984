using Ostwald.Contracts.Findings;
using Ostwald.Contracts.Quality;
using Ostwald.Quality.Analysers;

namespace Ostwald.Quality.Findings;

/// <summary>Tests whose verdict is absent, doubtful or a failure.</summary>
internal static class VerdictFindings
{
    public static IEnumerable<Finding> Of(MonitoredAnalyser analyser) =>
        [.. WithoutFullScale(analyser), .. WithRunWronglyRejected(analyser), .. Failed(analyser)];

    private static IEnumerable<Finding> WithoutFullScale(MonitoredAnalyser analyser) =>
        analyser.ForTests(
            analyser.Results.Where(TestLog.NeedsFullScale),
            "test-without-full-scale",
            analyser.Operation.Methodology.OutOfControlVoids ? Severity.Blocking : Severity.Warning,
            "meter code, Table 2",
            count =>
                $"{count} tests of {analyser.Tenure.Title} have no full scale, "
                + "so they have no verdict and can void no hour. State 'fullScale'."
        );

    private static IEnumerable<Finding> WithRunWronglyRejected(MonitoredAnalyser analyser) =>
        analyser.ForTests(
            analyser.Results.OfType<RataResult>().Where(rata => rata.Runs.Any(run => run.Outlier == false)),
            "rata-run-not-outlier",
            Severity.Warning,
            "meter code 4.5.8",
            count =>
                $"{count} RATAs of {analyser.Tenure.Title} reject a run "
                + "that Grubbs' test at 95% does not call an outlier."
        );

    private static IEnumerable<Finding> Failed(MonitoredAnalyser analyser) =>
        analyser.ForTests(
            analyser.Results.Where(result => result.Verdict == Verdict.Fail && IsReportedHere(result)),
            "test-failed",
            Severity.Warning,
            "EN 14181 and meter code 4",
            count => $"Of the tests of {analyser.Tenure.Title}, {count} failed."
        );

    // A failed daily check or AST has findings of its own.
    private static bool IsReportedHere(TestResult result) =>
        result
            is Qal2Result
                or Qal3Result
                or RataResult
                or LinearityResult
                or StratificationResult
                or OperationalResult;
}
