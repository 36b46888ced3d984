using Ostwald.Contracts.Findings;
using Ostwald.Plants.Hours;
using Ostwald.Plants.Methodologies;

namespace Ostwald.Crediting.Findings;

/// <summary>Every null in a result has a finding that says why.</summary>
internal static class UndefinedFigures
{
    public static IEnumerable<Finding> Of(Ledger ledger)
    {
        var methodology = ledger.Methodology;
        if (ledger.Reference is null)
        {
            yield return methodology.Raise(
                "no-valid-baseline",
                Severity.Blocking,
                Topic.BaselineCampaign,
                "There is no valid baseline campaign, so no reduction can be calculated."
            );
        }

        if (ledger.Projects.Count == 0)
        {
            yield return methodology.Raise(
                "no-project-campaign",
                Severity.Note,
                Topic.Reductions,
                "There is no project campaign yet, so there is no reduction."
            );
        }

        if (ledger.Uncertainty is null)
        {
            yield return methodology.Raise(
                "uncertainty-missing",
                Severity.Blocking,
                Topic.BaselineFactor,
                "UNC is not known, so there is no baseline factor. Set 'uncertaintyPercent', or record an uncertainty budget of under 100%."
            );
        }

        var emissions = ledger
            .Baselines.Select(baseline =>
                (
                    baseline.Campaign.Run,
                    HasMeans: baseline.FactorAt(ledger.Envelope.NormalCampaignLengthTonnes).Emissions is not null,
                    Divisor: baseline.AcidTonnes
                )
            )
            .Concat(
                ledger.Projects.Select(project =>
                    (project.Campaign.Run, project.Factor.Emissions is not null, project.Factor.DivisorTonnes)
                )
            );
        foreach (var finding in emissions.SelectMany(one => OfCampaign(methodology, one.Item1, one.Item2, one.Item3)))
        {
            yield return finding;
        }

        foreach (
            var project in ledger.Projects.Where(project =>
                project is { Reference.Emissions: null, Campaign.Run.AcidTonnes: > 0 }
            )
        )
        {
            yield return methodology.Raise(
                "empty-baseline-sample",
                Severity.Blocking,
                Topic.CampaignLength,
                $"Baseline {ledger.Reference!.Id} has no measured hour inside the envelope within this campaign's length, so the campaign has no baseline factor.",
                project.Id
            );
        }

        foreach (
            var run in ledger.Operation.Campaigns.Where(run =>
                run.Hours.Count == 0 && ledger.Conditions.HistoricCampaigns.Contains(run.Id)
            )
        )
        {
            yield return methodology.Raise(
                "no-operating-hours",
                Severity.Blocking,
                Topic.Envelope,
                "No reading shows the plant operating in this historic campaign, yet it counts in the normal campaign length.",
                run.Id
            );
        }
    }

    private static IEnumerable<Finding> OfCampaign(
        Methodology methodology,
        CampaignRun run,
        bool hasMeans,
        double divisorTonnes
    )
    {
        const string Consequence = "It has no factor, and adds nothing to the total.";
        if (run.Hours.Count + run.WithoutProduction.Count == 0)
        {
            yield return methodology.Raise(
                "no-operating-hours",
                Severity.Blocking,
                Topic.Monitoring,
                $"No reading shows the plant operating in this campaign. {Consequence}",
                run.Id
            );
            yield break;
        }

        if (!hasMeans)
        {
            yield return methodology.Raise(
                "empty-sample",
                Severity.Blocking,
                Topic.Monitoring,
                $"The campaign has no measured hour with a flow that its means may use. {Consequence}",
                run.Id
            );
        }

        if (Means.Factors.Of(0, divisorTonnes) is null)
        {
            yield return methodology.Raise(
                "no-acid",
                Severity.Blocking,
                Topic.Production,
                $"The campaign has no acid to divide its emissions by. {Consequence}",
                run.Id
            );
        }
    }
}
