using Ostwald.Contracts.Findings;
using Ostwald.Contracts.Plants;
using Ostwald.Crediting.CrossChecks;
using Ostwald.Crediting.Findings.Presenting;
using Ostwald.Crediting.Monitoring;
using Ostwald.Crediting.Reductions;
using Ostwald.Plants.Hours;
using Ostwald.Plants.Methodologies;

namespace Ostwald.Crediting.Findings;

/// <summary>
/// Runs every check. A new one is a new file, and one line here or in <see cref="AllCrossChecks"/>. Put that line in
/// the narrowest group that has what it needs: a group of one campaign is run again only when that campaign changes.
/// </summary>
internal static class AllFindings
{
    /// <summary>
    /// The plant's own findings come first, and then each campaign's. Within each, the gravest first.
    /// </summary>
    public static List<Finding> Of(Ledger ledger)
    {
        var findings = ledger.Methodology.HasCrossChecks ? WithCrossChecks(ledger) : OfMethodology(ledger);
        var campaignOrder = ledger.Operation.Campaigns.Index().ToDictionary(run => run.Item.Id, run => run.Index);
        return findings
            .OrderBy(finding => campaignOrder.GetValueOrDefault(finding.Campaign ?? "", -1))
            .ThenByDescending(finding => finding.Severity)
            .ThenBy(finding => finding.Code, StringComparer.Ordinal)
            .ToList();
    }

    private static List<Finding> WithCrossChecks(Ledger ledger)
    {
        if (!NextSteps.Apply(ledger.Operation))
        {
            return Presentation.Of(
                ledger,
                [.. OfMethodology(ledger), .. AllCrossChecks.Of(ledger), .. FileFindings.Of(ledger.Operation)]
            );
        }

        return
        [
            .. NextSteps.Of(ledger),
            .. AllCrossChecks.OfSettings(ledger),
            .. RecordFindings.Of(ledger.Plant, ledger.Methodology),
        ];
    }

    private static List<Finding> OfMethodology(Ledger ledger)
    {
        var runTerms = (ledger.Methodology, ledger.Plant.AmmoniaBalance);
        return
        [
            .. ledger.Terms.Rules.Baseline.FindingsOfPlant(ledger),
            .. ledger.Quality.Findings,
            .. OfPlant(ledger),
            .. ledger.Operation.Campaigns.SelectMany(run => run.Once("run findings", runTerms, OfRun)),
            .. ledger.Monitorings.SelectMany(monitoring => monitoring.Once("monitoring findings", OfMonitoring)),
            .. ledger.Creditings.SelectMany(crediting => crediting.Once("crediting findings", OfCrediting)),
        ];
    }

    // These run for every new hour, so none may read the hours of every campaign.
    private static List<Finding> OfPlant(Ledger ledger) =>
        [
            .. UndefinedFigures.OfPlant(ledger),
            .. ProductionFindings.OfPlant(ledger.Operation),
            .. RecordFindings.Of(ledger.Plant, ledger.Methodology),
            .. ledger.Creditings.SelectMany(crediting => InflatedProduction.Of(crediting, ledger.ExpectedAcid)),
        ];

    private static List<Finding> OfRun(CampaignRun run, (Methodology Methodology, AmmoniaBalance? Balance) terms) =>
        [.. ProductionFindings.OfCampaign(terms.Balance, terms.Methodology, run)];

    private static List<Finding> OfMonitoring(CampaignMonitoring monitoring) =>
        [
            .. UndefinedFigures.OfBaseline(monitoring),
            .. FalseStops.Of(monitoring.Terms.Methodology, monitoring.Run),
            .. DowntimeFindings.Of(monitoring.Terms.Methodology, monitoring.Campaign),
            .. FrozenSignals.Of(CheckedHours.Of(monitoring), monitoring.Terms.ConstantChannels),
        ];

    private static List<Finding> OfCrediting(CampaignCrediting crediting) =>
        [
            .. UndefinedFigures.OfProject(crediting),
            .. crediting.Methodology.EarnsCredits
                ? CreditingFindings.Of(
                    crediting.Methodology,
                    crediting.Project,
                    crediting.Monitoring.Terms.UncertaintyPercent
                )
                : [],
            .. HiddenEmissions.Of(crediting.Terms.Settings, crediting.Methodology, crediting.Project),
        ];
}
