using Ostwald.Contracts.Findings;
using Ostwald.Crediting.Baseline;
using Ostwald.Crediting.Monitoring;
using Ostwald.Crediting.Reductions;
using Ostwald.Plants.Hours;

namespace Ostwald.Crediting.Findings;

/// <summary>Runs every check. A new check is a new file in this folder, and one line here.</summary>
internal static class AllFindings
{
    /// <summary>
    /// The plant's own findings come first, and then each campaign's. Within each, the gravest first.
    /// </summary>
    public static List<Finding> Of(Ledger ledger)
    {
        var expectedAcid = new ExpectedAcid(ledger.Operation);
        List<Finding> findings =
        [
            .. ledger.Conditions.Findings,
            .. ledger.Quality.Findings,
            .. OfPlant(ledger),
            .. ledger.Operation.Campaigns.SelectMany(run => OfAnyCampaign(ledger, run)),
            .. ledger.Monitored.SelectMany(campaign => OfMonitored(ledger, campaign)),
            .. ledger.Baselines.SelectMany(baseline => OfBaseline(ledger, baseline)),
            .. ledger.Projects.SelectMany(project => OfProject(ledger, project, expectedAcid)),
            .. InflatedBaseline.Of(ledger, expectedAcid),
        ];

        var campaignOrder = ledger.Operation.Campaigns.Select(run => run.Id).ToList();
        return findings
            .OrderBy(finding => campaignOrder.IndexOf(finding.Campaign ?? ""))
            .ThenByDescending(finding => finding.Severity)
            .ThenBy(finding => finding.Code, StringComparer.Ordinal)
            .ToList();
    }

    private static List<Finding> OfPlant(Ledger ledger) =>
        [
            .. UndefinedFigures.OfPlant(ledger),
            .. ProductionFindings.OfPlant(ledger.Operation),
            .. GauzeFindings.OfReference(ledger),
            .. RecordFindings.Of(ledger.Plant, ledger.Methodology),
        ];

    private static List<Finding> OfAnyCampaign(Ledger ledger, CampaignRun run) =>
        [
            .. UndefinedFigures.OfHistory(ledger, run),
            .. ProductionFindings.OfCampaign(ledger.Plant, ledger.Methodology, run),
            .. GauzeFindings.OfCampaign(ledger.Methodology, run.Campaign),
        ];

    private static List<Finding> OfMonitored(Ledger ledger, MonitoredCampaign campaign) =>
        [
            .. FalseStops.Of(ledger.Operation, campaign.Run),
            .. DowntimeFindings.Of(ledger.Methodology, campaign),
            .. FrozenSignals.Of(ledger.Operation, campaign),
        ];

    private static List<Finding> OfBaseline(Ledger ledger, BaselineCampaign baseline) =>
        [
            .. UndefinedFigures.OfBaseline(ledger, baseline),
            .. BaselineFindings.Of(ledger.Operation, ledger.Envelope, baseline),
        ];

    private static List<Finding> OfProject(Ledger ledger, ProjectCampaign project, ExpectedAcid expectedAcid) =>
        [
            .. UndefinedFigures.OfProject(ledger, project),
            .. GauzeFindings.OfProject(ledger, project),
            .. CreditingFindings.Of(ledger.Methodology, project, ledger.Uncertainty?.Percent),
            .. HiddenEmissions.Of(ledger.Plant, ledger.Methodology, project),
            .. InflatedProduction.Of(ledger.Plant, ledger.Methodology, project, expectedAcid),
        ];
}
