using Ostwald.Contracts.Findings;
using Ostwald.Contracts.Plants;
using Ostwald.Crediting.CrossChecks;
using Ostwald.Crediting.CrossChecks.Claims;
using Ostwald.Crediting.CrossChecks.Settings;
using Ostwald.Crediting.Findings;
using Ostwald.Crediting.Monitoring;
using Ostwald.Crediting.Reductions;

namespace Ostwald.Crediting.Baseline;

/// <summary>
/// The baseline of AM0034 and Alberta: a campaign without abatement, measured inside the envelope of the plant's
/// history. Every finding that asks for a history, a baseline campaign, a gauze or UNC is raised from here.
/// </summary>
internal sealed class MeasuredBaselineRule : IBaselineRule
{
    public ProjectBaseline For(CampaignMonitoring project, CreditingTerms terms) =>
        MeasuredBaseline.For(project, terms);

    public IEnumerable<Finding> FindingsOfPlant(Ledger ledger) =>
        [
            .. ledger.Limits.Findings,
            .. UndefinedFigures.OfReference(ledger),
            .. UndefinedFigures.OfHistory(ledger),
            .. GauzeFindings.OfReference(ledger),
            .. ledger.Methodology.HasCrossChecks
                ? AllCrossChecks.OfMeasuredBaseline(ledger)
                : ledger.Operation.Campaigns.SelectMany(run =>
                    GauzeFindings.OfCampaign(ledger.Methodology, run.Campaign)
                ),
            .. ledger.Baselines.SelectMany(baseline =>
                BaselineFindings.Of(ledger.Operation, ledger.Envelope, baseline)
            ),
            .. InflatedBaseline.Of(ledger, ledger.ExpectedAcid),
            .. ledger.Creditings.SelectMany(crediting => crediting.Once("findings of its baseline", OfProject)),
        ];

    public IEnumerable<NextStep> NextSteps(Ledger ledger)
    {
        var plant = ledger.Plant;
        bool Lacks(CampaignKind kind) => !plant.Campaigns.Any(campaign => campaign.Kind == kind);
        return
        [
            new(
                Lacks(CampaignKind.Historic) && plant.DeclaredLimits is null,
                "There is no history to give the envelope yet.",
                "List the last five campaigns as 'historic', or give 'declaredLimits' with their 'source'."
            ),
            new(
                Lacks(CampaignKind.Baseline),
                "There is no baseline campaign yet.",
                "List one whole campaign without the catalyst as the 'baseline'."
            ),
            new(
                plant.Campaigns.Any(MissingEvidence.LacksComposition),
                "Not every campaign has its gauze yet.",
                "Enter each campaign's 'gauze.composition'."
            ),
            new(
                ledger.Uncertainty is null,
                "UNC is not known yet.",
                "Set 'uncertaintyPercent', or record an uncertainty budget in qa.json."
            ),
        ];
    }

    private static List<Finding> OfProject(CampaignCrediting crediting)
    {
        var baseline = (MeasuredBaseline)crediting.Project.Baseline;
        return
        [
            .. UndefinedFigures.OfProjectBaseline(crediting, baseline),
            .. GauzeFindings.OfProject(crediting, baseline),
            .. crediting.Methodology.HasCrossChecks ? ProjectOutsideEnvelope.Of(crediting) : [],
        ];
    }
}
