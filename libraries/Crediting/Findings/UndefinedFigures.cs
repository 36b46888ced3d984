using Ostwald.Contracts.Findings;
using Ostwald.Contracts.Plants;
using Ostwald.Crediting.Baseline;
using Ostwald.Crediting.Means;
using Ostwald.Crediting.Monitoring;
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
        if (ledger.Creditings.Count == 0 && ledger.Methodology.EarnsCredits)
        {
            const string Message = "There is no project campaign yet, so there is no reduction.";
            yield return NoProject.Raise(ledger.Methodology, campaign: null, Message);
        }
    }

    public static IEnumerable<Finding> OfReference(Ledger ledger)
    {
        if (ledger.Terms.ReferenceRun is null)
        {
            const string Message = "There is no valid baseline campaign, so no reduction can be calculated.";
            yield return NoBaseline.Raise(ledger.Methodology, campaign: null, Message);
        }

        if (ledger.Uncertainty is null)
        {
            const string Message =
                "UNC is not known, so there is no baseline factor. "
                + "Set 'uncertaintyPercent', or record an uncertainty budget of under 100%.";
            yield return NoUncertainty.Raise(ledger.Methodology, campaign: null, Message);
        }
    }

    public static IEnumerable<Finding> OfHistory(Ledger ledger)
    {
        foreach (var run in ledger.Limits.HistoricCampaigns.Select(ledger.Run).Where(run => run.Starts.Count() == 0))
        {
            const string Message =
                "No reading shows the plant operating in this historic campaign, "
                + "yet it counts in the normal campaign length.";
            yield return NoHistoricHours.Raise(ledger.Methodology, run.Id, Message);
        }
    }

    public static IEnumerable<Finding> OfBaseline(CampaignMonitoring monitoring)
    {
        if (monitoring.Run.Kind != CampaignKind.Baseline)
        {
            return [];
        }

        var baseline = monitoring.AsBaseline();
        var emissions = baseline.FactorAt(monitoring.Terms.Envelope.NormalCampaignLengthTonnes).Emissions;
        return OfOwnFactor(monitoring.Terms.Methodology, monitoring.Run, emissions?.N2oTonnes, baseline.AcidTonnes);
    }

    public static IEnumerable<Finding> OfProject(CampaignCrediting crediting)
    {
        var project = crediting.Project;
        return OfOwnFactor(
            crediting.Methodology,
            project.Campaign.Run,
            project.Factor.Mass.N2oTonnes,
            project.Factor.DivisorTonnes
        );
    }

    public static IEnumerable<Finding> OfProjectBaseline(CampaignCrediting crediting, MeasuredBaseline baseline)
    {
        var run = crediting.Monitoring.Run;
        if (baseline.Measured is { Emissions: null } && run.AcidTonnes > 0)
        {
            var message =
                $"Baseline {crediting.Terms.ReferenceRun!.Id} has no measured hour inside the envelope "
                + "within this campaign's length, so the campaign has no baseline factor.";
            yield return NoBaselineSample.Raise(crediting.Methodology, run.Id, message);
        }
    }

    private static IEnumerable<Finding> OfOwnFactor(
        Methodology methodology,
        CampaignRun run,
        double? n2oTonnes,
        double divisorTonnes
    )
    {
        if (run.Hours.Count == 0 && run.WithoutProduction.Count == 0)
        {
            const string Message = $"No reading shows the plant operating in this campaign. {Consequence}";
            yield return NoHours.Raise(methodology, run.Id, Message);
            yield break;
        }

        if (n2oTonnes is null)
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
