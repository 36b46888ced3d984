using Ostwald.Contracts.Findings;
using Ostwald.Quality.Analysers;

namespace Ostwald.Quality.Findings;

/// <summary>All the findings about one analyser, in the order in which they are stored and shown.</summary>
internal static class QualityFindings
{
    public static IEnumerable<Finding> Of(MonitoredAnalyser analyser) =>
        [.. OfOutcomes(analyser), .. OfSchedule(analyser), .. AnalyserFindings.Of(analyser)];

    // What the tests showed.
    private static IEnumerable<Finding> OfOutcomes(MonitoredAnalyser analyser) =>
        [
            .. OutOfControlFindings.Of(analyser),
            .. DriftFindings.Of(analyser),
            .. VerdictFindings.Of(analyser),
            .. OfFailedTests(analyser),
        ];

    private static IEnumerable<Finding> OfFailedTests(MonitoredAnalyser analyser) =>
        analyser.Operation.Methodology.HasCrossChecks
            ? [.. FailedTestDoubts.Of(analyser), .. PairTimingFindings.Of(analyser)]
            : FailedAstFindings.Of(analyser);

    // Tests that were late, missed, or made under the wrong conditions.
    private static List<Finding> OfSchedule(MonitoredAnalyser analyser)
    {
        List<Finding> findings = [.. LateTestFindings.Of(analyser), .. RangeFindings.Of(analyser)];
        if (!analyser.IsMain)
        {
            return findings;
        }

        if (analyser.Operation.Methodology.IsAlberta)
        {
            findings.AddRange(MissedTestFindings.UnderMeterCode(analyser));
            findings.AddRange(AuditFindings.Of(analyser));
            findings.AddRange(AvailabilityFindings.Of(analyser));
        }
        else
        {
            findings.AddRange(MissedTestFindings.UnderEn14181(analyser));
        }

        return findings;
    }
}
