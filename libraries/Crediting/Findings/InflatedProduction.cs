using Ostwald.Contracts.Findings;
using Ostwald.Crediting.Reductions;
using Ostwald.Plants.Methodologies;

namespace Ostwald.Crediting.Findings;

/// <summary>
/// A project's N2O is measured whatever its acid, so each tonne of acid that was never made earns the whole baseline
/// factor.
/// </summary>
internal static class InflatedProduction
{
    private const double SuspectMultiple = 1.5;
    private const double YieldStep = 0.125;

    public static IEnumerable<Finding> Of(CampaignCrediting crediting, ExpectedAcid expected)
    {
        if (crediting.Figures.ReductionTonnesCo2e is not { } reduction)
        {
            yield break;
        }

        // Every new hour moves the plant's median yield a little. So the campaign is searched at a yield that is
        // rounded down, which seldom moves, and only the hours that this finds are judged at the exact one.
        var roundedDown = new ExpectedAcid(Math.Floor(expected.AcidPerAmmonia / YieldStep) * YieldStep);
        var candidates = crediting.Once("hours of high acid", roundedDown, CandidatesAt);
        var suspects = candidates.FindAll(hour =>
            hour.CreditedTonnes > SuspectMultiple * hour.ExpectedTonnes(expected)
        );
        if (suspects.Count == 0)
        {
            yield break;
        }

        var settings = crediting.Terms.Settings;
        var unearnedN2oTonnes = suspects.Sum(hour =>
            (hour.CreditedTonnes - hour.ExpectedTonnes(expected)) * hour.BaselineFactor
        );
        var atStake = unearnedN2oTonnes * settings.Gwp;
        var kind = new FindingKind(
            "project-acid-too-high",
            Materiality.SeverityOf(settings, atStake, reduction),
            Topic.Production
        );
        var message =
            $"In {suspects.Count} of its hours the campaign is credited with over {SuspectMultiple} times "
            + $"the acid that their ammonia would make. At stake: {atStake:N0} t CO2e.";
        var finding = kind.Raise(crediting.Methodology, crediting.Monitoring.Run.Id, message);
        yield return finding.During(suspects.Select(hour => hour.Start)) with
        {
            TonnesCo2eAtStake = atStake,
        };
    }

    private static List<Candidate> CandidatesAt(CampaignCrediting crediting, ExpectedAcid expected)
    {
        var project = crediting.Project;
        var expectedTonnes = expected.In(project.Campaign);
        var candidates = new List<Candidate>();
        foreach (
            var hour in project.Hours.Where(hour => hour.CreditedTonnes > SuspectMultiple * expectedTonnes(hour.Hour))
        )
        {
            var ammoniaTonnes = ExpectedAcid.AmmoniaTonnesOf(hour.Hour.Operating);
            var baselineFactor = project.BaselineOf(hour) ?? 0;
            candidates.Add(
                new Candidate(
                    hour.Hour.Start,
                    hour.CreditedTonnes,
                    baselineFactor,
                    ammoniaTonnes,
                    expectedTonnes(hour.Hour)
                )
            );
        }

        return candidates;
    }

    /// <param name="TonnesWithoutAmmonia">What the hour is expected to make if it has no ammonia to go by.</param>
    private sealed record Candidate(
        DateTimeOffset Start,
        double CreditedTonnes,
        double BaselineFactor,
        double? AmmoniaTonnes,
        double TonnesWithoutAmmonia
    )
    {
        public double ExpectedTonnes(ExpectedAcid expected) =>
            (AmmoniaTonnes * expected.AcidPerAmmonia) ?? TonnesWithoutAmmonia;
    }
}
