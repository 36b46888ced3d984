using Ostwald.Contracts.Findings;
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
            .. ledger.Operation.Campaigns.SelectMany(run => GauzeFindings.OfCampaign(ledger.Methodology, run.Campaign)),
            .. ledger.Baselines.SelectMany(baseline =>
                BaselineFindings.Of(ledger.Operation, ledger.Envelope, baseline)
            ),
            .. InflatedBaseline.Of(ledger, ledger.ExpectedAcid),
            .. ledger.Creditings.SelectMany(crediting => crediting.Once("findings of its baseline", OfProject)),
        ];

    private static List<Finding> OfProject(CampaignCrediting crediting)
    {
        var baseline = (MeasuredBaseline)crediting.Project.Baseline;
        return
        [
            .. UndefinedFigures.OfProjectBaseline(crediting, baseline),
            .. GauzeFindings.OfProject(crediting, baseline),
        ];
    }
}
