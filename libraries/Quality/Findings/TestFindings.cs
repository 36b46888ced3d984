using Ostwald.Contracts.Findings;
using Ostwald.Contracts.Quality;
using Ostwald.Quality.Analysers;
using Ostwald.Quality.Consequences;
using Ostwald.Quality.Verdicts;

namespace Ostwald.Quality.Findings;

/// <summary>What the tests' own outcomes give cause to ask.</summary>
internal static class TestFindings
{
    public static IEnumerable<Finding> Of(MonitoredAnalyser analyser)
    {
        var (name, results) = (analyser.Tenure.Title, analyser.Results);
        var voids = analyser.Operation.Methodology.OutOfControlVoids;
        var drift = results.OfType<DriftResult>().ToList();
        return
        [
            .. analyser.OutOfControlPeriods.SelectMany(period =>
                analyser.ForHours(
                    period.OverlapsHour,
                    "analyser-out-of-control",
                    Severity.Warning,
                    "meter code 5.1.3 b",
                    hours =>
                        $"Test {period.Test} put {name} out of control for {hours} operating hours, by {period.Cause}. {(voids ? "Their readings are void." : "This methodology still uses their readings.")}",
                    period.Test
                )
            ),
            .. analyser.ForTests(
                drift.Where(check => check.State >= DriftState.NeedsCorrectiveAction),
                "drift-corrective-action",
                Severity.Warning,
                "meter code, Table 5",
                count =>
                    $"In {count} of its daily checks, {name} drifted over twice the tolerance, which calls for corrective action."
            ),
            .. analyser.ForTests(
                drift.Where(check =>
                    check.State == DriftState.NeedsAdjustment && DailyDrift.IsLeftOutOfTolerance(check)
                ),
                "drift-not-adjusted",
                Severity.Note,
                "meter code 5.1.3",
                count =>
                    $"In {count} of its daily checks, {name} was over the tolerance, with no as-left value to show an adjustment."
            ),
            .. analyser.ForTests(
                results.Where(TestLog.NeedsFullScale),
                "test-without-full-scale",
                voids ? Severity.Blocking : Severity.Warning,
                "meter code, Table 2",
                count =>
                    $"{count} tests of {name} have no full scale, so they have no verdict and can void no hour. State 'fullScale'."
            ),
            .. analyser.ForTests(
                results.Where(result => result is RataResult rata && rata.Runs.Any(run => run.Outlier == false)),
                "rata-run-not-outlier",
                Severity.Warning,
                "meter code 4.5.8",
                count => $"{count} RATAs of {name} reject a run that Grubbs' test at 95% does not call an outlier."
            ),
            .. analyser.ForTests(
                results.Where(result =>
                    result
                        is { Verdict: Verdict.Fail }
                            and (
                                Qal3Result
                                or StratificationResult
                                or OperationalResult
                                or Qal2Result
                                or RataResult
                                or LinearityResult
                            )
                ),
                "test-failed",
                Severity.Warning,
                "EN 14181 and meter code 4",
                count => $"Of the tests of {name}, {count} failed."
            ),
            .. results
                .Where(result => result is SurveillanceResult { Verdict: Verdict.Fail })
                .SelectMany(failed => AfterFailedSurveillance(analyser, failed)),
        ];
    }

    private static IEnumerable<Finding> AfterFailedSurveillance(MonitoredAnalyser analyser, TestResult failed)
    {
        var mended = analyser.Results.FirstOrDefault(later =>
            later.Time > failed.Time
            && (
                later is SurveillanceResult { Verdict: Verdict.Pass } || CalibrationFunctions.YieldOf(later) is not null
            )
        );
        return analyser.ForHours(
            start => start >= failed.Time && !(start >= mended?.Time),
            "ast-failed",
            Severity.Blocking,
            "EN 14181, AST",
            hours =>
                $"AST {failed.Id} showed that the calibration function of {analyser.Tenure.Title} no longer holds, and {hours} operating hours were measured with it afterwards.",
            failed.Id
        );
    }
}
