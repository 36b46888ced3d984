using Ostwald.Contracts.Findings;
using Ostwald.Quality.Analysers;
using Ostwald.Quality.Schedule;

namespace Ostwald.Quality.Findings;

/// <summary>Meter code 5.2.4: audits that were made too soon, or at low production.</summary>
internal static class AuditFindings
{
    private const string Clause = "meter code 5.2.4";

    public static IEnumerable<Finding> Of(MonitoredAnalyser analyser)
    {
        var name = analyser.Tenure.Title;
        var audits = AuditTiming
            .Audits(analyser)
            .Zip(AuditTiming.Of(analyser), (result, conditions) => (Result: result, Conditions: conditions))
            .ToList();
        var tooClose = analyser.ForTests(
            audits.Where(audit => !audit.Conditions.MonthElapsed).Select(audit => audit.Result),
            "audits-too-close",
            Severity.Warning,
            Clause,
            count => $"{count} audits of {name} came less than a month after the one before."
        );
        var atLowProduction = analyser.ForTests(
            audits.Where(audit => audit.Conditions.ProductionMet == false).Select(audit => audit.Result),
            "audit-at-low-production",
            Severity.Warning,
            Clause,
            count =>
                $"{count} audits of {name} were made below {AuditTiming.RequiredProductionPercent}% "
                + "of the previous month's production rate."
        );
        return tooClose.Concat(atLowProduction);
    }
}
