using Ostwald.Contracts.Findings;
using Ostwald.Plants.Methodologies;

namespace Ostwald.Crediting.Findings;

/// <summary>A project's N2O is measured, so each tonne of acid that was never made earns the whole baseline factor.</summary>
internal static class InflatedProduction
{
    private const double SuspectMultiple = 1.5;

    public static IEnumerable<Finding> Of(Ledger ledger, ExpectedAcid expected)
    {
        foreach (var project in ledger.Projects)
        {
            var expectedAcid = expected.In(project.Campaign);
            if (
                project.Hours.Where(hour => hour.CreditedTonnes > SuspectMultiple * expectedAcid(hour.Hour)).ToList()
                    is { Count: > 0 } suspects
                && (project.BaselineFactor, project.ReductionTonnesCo2e) is ({ } baseline, { } reduction)
            )
            {
                var atStake =
                    suspects.Sum(hour => (hour.CreditedTonnes - expectedAcid(hour.Hour)) * hour.Baseline(baseline))
                    * project.Gwp;
                var message =
                    $"In {suspects.Count} of its hours the campaign is credited with over {SuspectMultiple} times the acid that their ammonia would make. At stake: {atStake:N0} t CO2e.";
                var finding = ledger.Methodology.Raise(
                    "project-acid-too-high",
                    ledger.SeverityOf(atStake, reduction),
                    Topic.Production,
                    message,
                    project.Id
                );
                yield return finding.During(suspects.Select(hour => hour.Hour)) with
                {
                    TonnesCo2eAtStake = atStake,
                };
            }
        }
    }
}
