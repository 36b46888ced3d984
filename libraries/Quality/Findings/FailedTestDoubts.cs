using Ostwald.Contracts.Findings;
using Ostwald.Contracts.Quality;
using Ostwald.Plants.Methodologies;
using Ostwald.Quality.Analysers;

namespace Ostwald.Quality.Findings;

/// <summary>
/// A failed test does not say when the analyser went wrong. So it casts doubt on every hour back to the last good test,
/// and on until the next.
/// </summary>
internal static class FailedTestDoubts
{
    // By chance, one check in ten fails a limit of two standard deviations at zero or at span.
    private const int FailuresInRun = 3;
    private const int GrossFailuresInRun = 2;
    private const double GrossMultipleOfLimit = 2;

    private const string Remedy =
        "Mend the analyser, and record a test that passes. "
        + "Then invalidate the doubtful readings, or show the verifier why they can stand.";

    private static readonly CrossCheck Qal2Failed = new("qal2-failed", Topic.AnalyserQuality, Remedy);
    private static readonly CrossCheck AstFailed = Qal2Failed with { Code = "ast-failed" };
    private static readonly CrossCheck Qal3Failed = Qal2Failed with { Code = "qal3-failed" };

    public static IEnumerable<Finding> Of(MonitoredAnalyser analyser)
    {
        // A zero and span check cannot vouch for a calibration function, but a parallel test can for zero and span.
        var parallelTests = analyser.Results.Where(result => IsParallel(result) || result is CalibrationResult);
        var allChecks = analyser.Results.Where(result =>
            result is Qal3Result || (IsGood(result) && (IsParallel(result) || IsCheckOrFunction(result)))
        );
        var ofParallelTests = Doubts(parallelTests).SelectMany(doubt => OfParallelTests(analyser, doubt));
        var ofChecks = Doubts(allChecks).Where(IsRun).SelectMany(doubt => OfChecks(analyser, doubt));
        return ofParallelTests.Concat(ofChecks);
    }

    private static bool IsParallel(TestResult result) => result is Qal2Result or SurveillanceResult;

    private static bool IsCheckOrFunction(TestResult result) => result is DriftResult or CalibrationResult;

    private static bool IsGood(TestResult result) => result is CalibrationResult || result.Verdict == Verdict.Pass;

    private static IEnumerable<Doubt> Doubts(IEnumerable<TestResult> tests)
    {
        TestResult? lastGood = null;
        var failed = new List<TestResult>();
        foreach (var test in tests)
        {
            if (!IsGood(test))
            {
                failed.Add(test);
                continue;
            }

            if (failed.Count > 0)
            {
                yield return new Doubt(lastGood, failed, NextGood: test);
                failed = [];
            }

            lastGood = test;
        }

        if (failed.Count > 0)
        {
            yield return new Doubt(lastGood, failed, NextGood: null);
        }
    }

    private static bool IsRun(Doubt doubt) =>
        doubt.Failed.Count >= FailuresInRun || doubt.Failed.Count(IsGross) >= GrossFailuresInRun;

    private static bool IsGross(TestResult check) =>
        check.Criteria.Any(criterion =>
            criterion.Name.EndsWith("Shewhart", StringComparison.Ordinal)
            && criterion.Value > GrossMultipleOfLimit * criterion.Limit
        );

    private static IEnumerable<Finding> OfParallelTests(MonitoredAnalyser analyser, Doubt doubt)
    {
        var first = doubt.Failed[0];
        var missed = first.Criteria.First(criterion => !criterion.Met);
        var name = first is Qal2Result ? "QAL2" : "AST";
        var fact =
            $"{name} {first.Id} of {analyser.Tenure.Title} failed: "
            + $"{missed.Name} is {missed.Value:0.##}, and the limit is {missed.Limit:0.##}.";
        return Raise(analyser, doubt, first is Qal2Result ? Qal2Failed : AstFailed, fact);
    }

    private static IEnumerable<Finding> OfChecks(MonitoredAnalyser analyser, Doubt doubt)
    {
        var fact = $"{doubt.Failed.Count} QAL3 checks of {analyser.Tenure.Title} failed in a row.";
        return Raise(analyser, doubt, Qal3Failed, fact);
    }

    private static IEnumerable<Finding> Raise(MonitoredAnalyser analyser, Doubt doubt, CrossCheck check, string fact)
    {
        var from = doubt.LastGood is { } last ? $"the last good test, {last.Id}," : "its first reading";
        var until = doubt.NextGood is { } next ? $"test {next.Id}" : "a test passes";
        var message = $"{fact} Its readings are in doubt from {from} until {until}.";
        foreach (var (run, served) in analyser.Campaigns)
        {
            var hours = served.Between(doubt.LastGood?.Time, doubt.NextGood?.Time);
            if (hours.Count() > 0)
            {
                yield return check.Raise(analyser.Operation.Methodology, run.Id, message) with
                {
                    Hours = hours.ToPeriods(),
                    Tests = [.. doubt.Failed.Select(test => test.Id)],
                };
            }
        }
    }

    /// <summary>The tests that failed between two good ones.</summary>
    private sealed record Doubt(TestResult? LastGood, List<TestResult> Failed, TestResult? NextGood);
}
