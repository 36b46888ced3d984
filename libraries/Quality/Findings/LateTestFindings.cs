using Ostwald.Contracts.Findings;
using Ostwald.Contracts.Quality;
using Ostwald.Quality.Analysers;
using Ostwald.Quality.Consequences;

namespace Ostwald.Quality.Findings;

/// <summary>EN 14181: hours after a QAL2 or AST fell due block, until the late test's error corrects them.</summary>
internal static class LateTestFindings
{
    public static IEnumerable<Finding> Of(MonitoredAnalyser analyser) =>
        LateTests
            .Deadlines(analyser)
            .Where(deadline => deadline.WasMissed)
            .SelectMany(deadline => Overdue(analyser, deadline).Concat(Understated(analyser, deadline)));

    private static IEnumerable<Finding> Overdue(MonitoredAnalyser analyser, Deadline deadline)
    {
        var testName = deadline.Type.ToUpperInvariant();
        var wasDue = $"The {testName} of {analyser.Tenure.Title} was due on {deadline.Due:yyyy-MM-dd}";
        if (deadline is { Done: { } late, ErrorPercent: { } errorPercent })
        {
            return analyser.ForHours(
                deadline.OverdueAmong,
                "late-test-corrected",
                Severity.Note,
                "EN 14181",
                hours =>
                    $"{wasDue}. The {hours} overdue hours are corrected against the project by {errorPercent}%, "
                    + $"the error of test {late.Id}.",
                late.Id
            );
        }

        return analyser.ForHours(
            deadline.OverdueAmong,
            "qa-test-overdue",
            Severity.Blocking,
            "EN 14181",
            hours =>
                $"{wasDue}, and {hours} operating hours followed without it. "
                + "Record the late test with its 'errorPercent'.",
            deadline.Done?.Id
        );
    }

    // The stated error decides the correction, so a failed AST may not state under half of what its pairs show.
    private static IEnumerable<Finding> Understated(MonitoredAnalyser analyser, Deadline deadline)
    {
        if (deadline.Done is not SurveillanceResult { Verdict: Verdict.Fail, Test: ParallelTest test } failed)
        {
            return [];
        }

        var meanReference = test.Pairs.Average(pair => pair.Reference);
        var shownPercent = 100 * Math.Abs(failed.MeanDifference / meanReference);
        if (deadline.ErrorPercent is { } statedPercent && statedPercent < shownPercent / 2)
        {
            return analyser.ForHours(
                deadline.OverdueAmong,
                "late-test-error-understated",
                Severity.Blocking,
                "EN 14181, AST",
                hours =>
                    $"The late AST {failed.Id} failed, and its pairs differ by {shownPercent:0.#}%, "
                    + $"but {hours} overdue hours are corrected by only the {statedPercent}% that it states.",
                failed.Id
            );
        }

        return [];
    }
}
