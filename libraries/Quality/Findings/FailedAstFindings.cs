using Ostwald.Contracts.Findings;
using Ostwald.Contracts.Quality;
using Ostwald.Quality.Analysers;
using Ostwald.Quality.Consequences;

namespace Ostwald.Quality.Findings;

/// <summary>
/// Version 1 of the rules: after a failed AST, hours are in doubt until an AST passes or a new function applies. Later
/// versions have <see cref="FailedTestDoubts"/>.
/// </summary>
internal static class FailedAstFindings
{
    public static IEnumerable<Finding> Of(MonitoredAnalyser analyser) =>
        analyser
            .Results.Where(result => result is SurveillanceResult { Verdict: Verdict.Fail })
            .SelectMany(failed => HoursAfter(failed, analyser));

    private static IEnumerable<Finding> HoursAfter(TestResult failed, MonitoredAnalyser analyser)
    {
        var restored = analyser.Results.FirstOrDefault(later => later.Time > failed.Time && RestoresCalibration(later));
        return analyser.ForHours(
            hours => hours.Between(failed.Time, restored?.Time),
            "ast-failed",
            Severity.Blocking,
            "EN 14181, AST",
            hours =>
                $"AST {failed.Id} showed that the calibration function of {analyser.Tenure.Title} no longer holds, "
                + $"and {hours} operating hours were measured with it afterwards.",
            failed.Id
        );
    }

    private static bool RestoresCalibration(TestResult result) =>
        result is SurveillanceResult { Verdict: Verdict.Pass } || CalibrationFunctions.GivesFunction(result);
}
