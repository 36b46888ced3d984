using Ostwald.Contracts.Findings;
using Ostwald.Crediting.Baseline;
using Ostwald.Crediting.Means;
using Ostwald.Crediting.Reductions;
using Ostwald.Plants.Hours;
using Ostwald.Plants.Methodologies;

namespace Ostwald.Crediting.Findings;

/// <summary>Every null in a result has a finding that says why.</summary>
internal static class UndefinedFigures
{
    private const string Consequence = "It has no factor, and adds nothing to the total.";

    private static readonly FindingKind NoBaseline = new(
        "no-valid-baseline",
        Severity.Blocking,
        Topic.BaselineCampaign
    );
    private static readonly FindingKind NoProject = new("no-project-campaign", Severity.Note, Topic.Reductions);
    private static readonly FindingKind NoUncertainty = new(
        "uncertainty-missing",
        Severity.Blocking,
        Topic.BaselineFactor
    );
    private static readonly FindingKind NoHours = new("no-operating-hours", Severity.Blocking, Topic.Monitoring);
    private static readonly FindingKind NoHistoricHours = NoHours with { Topic = Topic.Envelope };
    private static readonly FindingKind NoSample = new("empty-sample", Severity.Blocking, Topic.Monitoring);
    private static readonly FindingKind NoBaselineSample = new(
        "empty-baseline-sample",
        Severity.Blocking,
        Topic.CampaignLength
    );
    private static readonly FindingKind NoAcid = new("no-acid", Severity.Blocking, Topic.Production);

    public static IEnumerable<Finding> OfPlant(Ledger ledger)
    {
        if (ledger.Reference is null)
        {
            const string Message = "There is no valid baseline campaign, so no reduction can be calculated.";
            yield return NoBaseline.Raise(ledger.Methodology, campaign: null, Message);
        }

        if (ledger.Projects.Count == 0)
        {
            const string Message = "There is no project campaign yet, so there is no reduction.";
            yield return NoProject.Raise(ledger.Methodology, campaign: null, Message);
        }

        if (ledger.Uncertainty is null)
        {
            const string Message =
                "UNC is not known, so there is no baseline factor. "
                + "Set 'uncertaintyPercent', or record an uncertainty budget of under 100%.";
            yield return NoUncertainty.Raise(ledger.Methodology, campaign: null, Message);
        }
    }

    public static IEnumerable<Finding> OfHistory(Ledger ledger, CampaignRun run)
    {
        if (run.Hours.Count == 0 && ledger.Conditions.HistoricCampaigns.Contains(run.Id))
        {
            const string Message =
                "No reading shows the plant operating in this historic campaign, "
                + "yet it counts in the normal campaign length.";
            yield return NoHistoricHours.Raise(ledger.Methodology, run.Id, Message);
        }
    }

    public static IEnumerable<Finding> OfBaseline(Ledger ledger, BaselineCampaign baseline)
    {
        var emissions = ledger.ReportedFactorOf(baseline).Emissions;
        return OfOwnFactor(ledger.Methodology, baseline.Campaign.Run, emissions, baseline.AcidTonnes);
    }

    public static IEnumerable<Finding> OfProject(Ledger ledger, ProjectCampaign project)
    {
        var run = project.Campaign.Run;
        var findings = OfOwnFactor(ledger.Methodology, run, project.Factor.Emissions, project.Factor.DivisorTonnes)
            .ToList();
        if (project.Reference is { Emissions: null } && run.AcidTonnes > 0)
        {
            var message =
                $"Baseline {ledger.Reference!.Id} has no measured hour inside the envelope "
                + "within this campaign's length, so the campaign has no baseline factor.";
            findings.Add(NoBaselineSample.Raise(ledger.Methodology, project.Id, message));
        }

        return findings;
    }

    private static IEnumerable<Finding> OfOwnFactor(
        Methodology methodology,
        CampaignRun run,
        CampaignEmissions? emissions,
        double divisorTonnes
    )
    {
        if (run.Hours.Count == 0 && run.WithoutProduction.Count == 0)
        {
            const string Message = $"No reading shows the plant operating in this campaign. {Consequence}";
            yield return NoHours.Raise(methodology, run.Id, Message);
            yield break;
        }

        if (emissions is null)
        {
            const string Message =
                $"The campaign has no measured hour with a flow that its means may use. {Consequence}";
            yield return NoSample.Raise(methodology, run.Id, Message);
        }

        if (!Factors.CanDivideBy(divisorTonnes))
        {
            const string Message = $"The campaign has no acid to divide its emissions by. {Consequence}";
            yield return NoAcid.Raise(methodology, run.Id, Message);
        }
    }
}
