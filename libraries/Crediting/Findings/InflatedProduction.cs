using Ostwald.Contracts.Findings;
using Ostwald.Contracts.Plants;
using Ostwald.Crediting.Reductions;
using Ostwald.Plants.Methodologies;
using Ostwald.Quality.Findings;

namespace Ostwald.Crediting.Findings;

/// <summary>
/// A project's N2O is measured whatever its acid, so each tonne of acid that was never made earns the whole baseline
/// factor.
/// </summary>
internal static class InflatedProduction
{
    private const double SuspectMultiple = 1.5;

    public static IEnumerable<Finding> Of(
        Plant plant,
        Methodology methodology,
        ProjectCampaign project,
        ExpectedAcid expected
    )
    {
        var expectedTonnes = expected.In(project.Campaign);
        var suspects = project
            .Hours.Where(hour => hour.CreditedTonnes > SuspectMultiple * expectedTonnes(hour.Hour))
            .ToList();
        if (suspects.Count == 0 || project is not { BaselineFactor: { } baseline, ReductionTonnesCo2e: { } reduction })
        {
            yield break;
        }

        double UnearnedN2oTonnes(CreditedHour hour) =>
            (hour.CreditedTonnes - expectedTonnes(hour.Hour)) * hour.Baseline(baseline);

        var atStake = suspects.Sum(UnearnedN2oTonnes) * project.Gwp;
        var severity = Materiality.SeverityOf(plant, atStake, reduction);
        var message =
            $"In {suspects.Count} of its hours the campaign is credited with over {SuspectMultiple} times "
            + $"the acid that their ammonia would make. At stake: {atStake:N0} t CO2e.";
        var finding = methodology.Raise("project-acid-too-high", severity, Topic.Production, message, project.Id);
        yield return finding.During(suspects.Select(hour => hour.Hour)) with
        {
            TonnesCo2eAtStake = atStake,
        };
    }
}
