using Ostwald.Audit.Verifying;
using Ostwald.Contracts.Findings;
using Ostwald.Contracts.Json;
using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Results;
using Ostwald.Crediting;
using Ostwald.Plants.Methodologies;
using Ostwald.Reports.Documents;
using Ostwald.Reports.Monitoring.Chapters;
using static Ostwald.Reports.Readable;
using static Ostwald.Reports.Shown;

namespace Ostwald.Reports.Monitoring;

public static class MonitoringReport
{
    /// <summary>
    /// Of one campaign or monitoring period, or with none named of every baseline and project campaign.
    /// </summary>
    public static Document Of(PlantEvidence evidence, string? subject)
    {
        var scope = ReportScope.Of(evidence, subject);
        var title = $"Monitoring report: {evidence.Name}{(subject is null ? "" : $", {Claim.NameOf(subject)}")}";
        Block[] blocks =
        [
            .. ProjectChapter.Of(evidence, scope),
            .. subject is null ? Summary(evidence.Result) : [],
            .. ReductionsChapter.Of(evidence, scope),
            .. InstrumentsChapter.Of(evidence, scope),
            .. new RecordsChapters(evidence.Ledger, scope).Blocks(),
            .. SignOffChapter.Of(evidence, scope),
            .. scope.Campaigns.SelectMany(campaign => new CampaignChapter(evidence, campaign).Blocks()),
            .. PlantChapter(evidence),
            .. Sections.Hashes(evidence),
        ];
        return new Document(title, evidence.Description, WhyProvisional(scope.Campaigns), blocks);
    }

    private static Block[] Summary(PlantResult result)
    {
        var creditedAcidTonnes = result.Campaigns.OfType<ProjectResult>().Sum(project => project.CreditedAcidTonnes);
        var blockingFindings = result.Findings.Count(finding => finding.Severity == Severity.Blocking);
        string[] headers = ["Campaign", "Kind", "Start", ">Hours", ">Acid, t", ">Factor, kg/t", ">Reduction, t CO2e"];
        return
        [
            new Heading("Summary", IsChapter: true),
            new KeyFigures(
                ("Reduction, t CO2e", Number(result.ReductionTonnesCo2e, 1)),
                ("Credited acid, t", Number(creditedAcidTonnes)),
                ("Blocking findings", Number(blockingFindings))
            ),
            Table.Of(headers, result.Campaigns.Select(CampaignRow), "The plant has no campaigns."),
            Sections.Vintages(result.Vintages),
        ];
    }

    private static string[] CampaignRow(CampaignResult campaign) =>
        [
            campaign.Id,
            KindOf(campaign),
            Time(campaign.Start),
            Number(campaign.OperatingHours),
            Number(campaign.AcidTonnes),
            KgPerTonne((campaign as MeasuredResult)?.EmissionFactor),
            Number((campaign as ProjectResult)?.ReductionTonnesCo2e, 1),
        ];

    private static Block[] PlantChapter(PlantEvidence evidence) =>
        [
            new Heading("The plant", IsChapter: true),
            new Heading("Parameters"),
            Parameters(evidence.Ledger),
            new Heading("Findings about the whole plant and its history"),
            Sections.Findings(PlantAndHistoryFindings(evidence.Result)),
        ];

    private static IEnumerable<Finding> PlantAndHistoryFindings(PlantResult result)
    {
        var historic = result.Campaigns.OfType<HistoricResult>().Select(campaign => campaign.Id).ToHashSet();
        foreach (var finding in result.Findings)
        {
            if (finding.IsOfWholePlant() || (finding.Campaign is null && historic.Any(finding.Names)))
            {
                yield return finding;
            }
            else if (finding.Campaign is not null && historic.Contains(finding.Campaign))
            {
                yield return finding with
                {
                    Message = $"{finding.Campaign}: {finding.Message}",
                };
            }
        }
    }

    private static Table Parameters(Ledger ledger)
    {
        var plant = ledger.Plant;
        return new Table(
            ["Parameter", "Value"],
            [
                ["Methodology", ledger.Methodology.Title],
                ["Time zone", plant.TimeZone],
                ["GWP of N2O", $"{plant.Gwp}"],
                .. BaselineRows(ledger),
                ["Design capacity", $"{Number(plant.DesignCapacityTonnesPerYear)} t acid a year"],
                ["Source of the design capacity", plant.DesignCapacitySource ?? Missing],
                ["Catalyst installed", plant.CatalystInstalled is { } day ? $"{day:O}" : Missing],
                ["Quality assurance plan", plant.QualityAssurancePlan ?? Missing],
                ["Permit", plant.Permit?.Reference ?? Missing],
                ["Crediting", ledger.Methodology.EarnsCredits ? CreditingPeriod(plant) : "none"],
                ["Readings needed for a valid hour", $"{100 * ledger.Operation.ValidHourShare:0.#}%"],
                .. plant.Regulations.Select(RegulationRow),
            ]
        );
    }

    private static IEnumerable<string[]> BaselineRows(Ledger ledger) =>
        ledger.Methodology.Baseline switch
        {
            BaselineKind.MeasuredCampaign =>
            [
                ["UNC", Uncertainty(ledger)],
                ["Historic campaigns", string.Join(", ", ledger.Conditions.HistoricCampaigns.DefaultIfEmpty("none"))],
                ["Reference baseline", ledger.Reference?.Id ?? "none is valid"],
            ],
            BaselineKind.Stated when ledger.Plant.StatedBaseline is { } stated => stated.Factors.Select(factor =>
                new[] { $"Baseline from {factor.From:O}", $"{factor.KgPerTonne} kg N2O/t acid ({stated.Source})" }
            ),
            _ => [],
        };

    private static string Uncertainty(Ledger ledger)
    {
        if (ledger.Uncertainty is not { } uncertainty)
        {
            return "unknown";
        }

        var source = uncertainty.Test is null ? "as the plant states it" : $"from budget {uncertainty.Test}";
        return $"{uncertainty.Percent:0.###}%, {OstwaldJson.NameOf(uncertainty.Kind)}, {source}";
    }

    private static string CreditingPeriod(Plant plant)
    {
        var from = $"from {plant.CreditingStart:yyyy-MM-dd}";
        return plant.CreditingEnd is { } end ? $"{from}, up to and without {end:yyyy-MM-dd}" : from;
    }

    private static string[] RegulationRow(Regulation regulation)
    {
        var source = regulation.Source is null ? "" : $" ({regulation.Source})";
        return
        [
            $"Legal limit from {regulation.From:yyyy-MM-dd}",
            $"{regulation.Limit} {UnitOf(regulation.Kind)}{source}",
        ];
    }
}
