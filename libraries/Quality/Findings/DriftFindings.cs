using Ostwald.Contracts.Findings;
using Ostwald.Contracts.Quality;
using Ostwald.Quality.Analysers;
using Ostwald.Quality.Verdicts;

namespace Ostwald.Quality.Findings;

/// <summary>
/// Meter code 5.1.3 and Table 5: drift needs adjustment, and over twice the tolerance corrective action.
/// </summary>
internal static class DriftFindings
{
    public static IEnumerable<Finding> Of(MonitoredAnalyser analyser) =>
        [.. NeedingCorrectiveAction(analyser), .. NotAdjusted(analyser)];

    private static IEnumerable<Finding> NeedingCorrectiveAction(MonitoredAnalyser analyser) =>
        analyser.ForTests(
            analyser.Results.OfType<DriftResult>().Where(check => check.State >= DriftState.NeedsCorrectiveAction),
            "drift-corrective-action",
            Severity.Warning,
            "meter code, Table 5",
            count =>
                $"In {count} of its daily checks, {analyser.Tenure.Title} drifted over twice the tolerance, "
                + "which calls for corrective action."
        );

    private static IEnumerable<Finding> NotAdjusted(MonitoredAnalyser analyser) =>
        analyser.ForTests(
            analyser.Results.OfType<DriftResult>().Where(LacksAdjustment),
            "drift-not-adjusted",
            Severity.Note,
            "meter code 5.1.3",
            count =>
                $"In {count} of its daily checks, {analyser.Tenure.Title} was over the tolerance, "
                + "with no as-left value to show an adjustment."
        );

    private static bool LacksAdjustment(DriftResult check) =>
        check.State == DriftState.NeedsAdjustment && DailyDrift.IsLeftOutOfTolerance(check);
}
