using Ostwald.Contracts.Findings;
using Ostwald.Quality.Analysers;

namespace Ostwald.Quality.Findings;

/// <summary>Meter code 5.1.3 b: operating hours in which the analyser was out of control.</summary>
internal static class OutOfControlFindings
{
    public static IEnumerable<Finding> Of(MonitoredAnalyser analyser)
    {
        var consequence = analyser.Operation.Methodology.OutOfControlVoids
            ? "Their readings are void."
            : "This methodology still uses their readings.";
        return analyser.OutOfControlPeriods.SelectMany(period =>
            analyser.ForHours(
                hours => hours.Overlapping(period),
                "analyser-out-of-control",
                Severity.Warning,
                "meter code 5.1.3 b",
                hours =>
                    $"Test {period.Test} put {analyser.Tenure.Title} out of control for {hours} operating hours, "
                    + $"by {period.Cause}. {consequence}",
                period.Test
            )
        );
    }
}
