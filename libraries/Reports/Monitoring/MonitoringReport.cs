using Ostwald.Contracts.Json;
using Ostwald.Contracts.Results;
using Ostwald.Reports.Documents;
using static Ostwald.Reports.Readable;
using static Ostwald.Reports.Shown;

namespace Ostwald.Reports.Monitoring;

public static class MonitoringReport
{
    /// <summary>Of one campaign, or with none named of every baseline and project campaign.</summary>
    public static Document Of(PlantEvidence evidence, string? campaignId)
    {
        var result = evidence.Result;
        List<CampaignResult> campaigns = campaignId is null
            ? [.. result.Campaigns.OfType<MeasuredResult>()]
            : [result.Campaign(campaignId)];
        return new Document(
            $"Monitoring report: {evidence.Name}{(campaignId is null ? "" : $", campaign {campaignId}")}",
            evidence.Description,
            WhyProvisional(campaigns),
            [
                .. campaignId is null ? Overview(result) : [],
                .. campaigns.SelectMany(campaign => new CampaignChapter(evidence, campaign).Blocks()),
                new Heading("The plant", IsChapter: true),
                new Heading("Parameters"),
                Parameters(evidence),
                new Heading("Findings about the whole plant and its history"),
                Sections.Findings(
                    result
                        .Findings.Where(finding =>
                            finding.Campaign is null
                            || result
                                .Campaigns.OfType<HistoricResult>()
                                .Any(historic => historic.Id == finding.Campaign)
                        )
                        .Select(finding =>
                            finding.Campaign is null
                                ? finding
                                : finding with
                                {
                                    Message = $"{finding.Campaign}: {finding.Message}",
                                }
                        )
                ),
                .. Sections.Hashes(evidence),
            ]
        );
    }

    private static Block[] Overview(PlantResult result) =>
        [
            new Heading("Summary", IsChapter: true),
            new KeyFigures(
                ("Reduction, t CO2e", Number(result.ReductionTonnesCo2e, 1)),
                (
                    "Credited acid, t",
                    Number(result.Campaigns.OfType<ProjectResult>().Sum(project => project.CreditedAcidTonnes))
                ),
                (
                    "Blocking findings",
                    Number(result.Findings.Count(finding => finding.Severity == Contracts.Findings.Severity.Blocking))
                )
            ),
            Table.Of(
                ["Campaign", "Kind", "Start", ">Hours", ">Acid, t", ">Factor, kg/t", ">Reduction, t CO2e"],
                result.Campaigns.Select(campaign =>
                    new[]
                    {
                        campaign.Id,
                        KindOf(campaign),
                        Time(campaign.Start),
                        Number(campaign.OperatingHours),
                        Number(campaign.AcidTonnes),
                        KgPerTonne((campaign as MeasuredResult)?.EmissionFactor),
                        Number((campaign as ProjectResult)?.ReductionTonnesCo2e, 1),
                    }
                ),
                "The plant has no campaigns."
            ),
            CampaignChapter.Vintages(result.Vintages),
        ];

    private static Table Parameters(PlantEvidence evidence)
    {
        var (ledger, plant) = (evidence.Ledger, evidence.Ledger.Plant);
        return new Table(
            ["Parameter", "Value"],
            [
                ["Methodology", ledger.Methodology.Title],
                ["Time zone", plant.TimeZone],
                ["GWP of N2O", $"{plant.Gwp}"],
                [
                    "UNC",
                    ledger.Uncertainty is { } known
                        ? $"{known.Percent:0.###}%, {OstwaldJson.NameOf(known.Kind)}, {(known.Test is null ? "as the plant states it" : $"from budget {known.Test}")}"
                        : "unknown",
                ],
                ["Design capacity", $"{Number(plant.DesignCapacityTonnesPerYear)} t acid a year"],
                [
                    "Crediting",
                    $"from {plant.CreditingStart:yyyy-MM-dd}{(plant.CreditingEnd is { } end ? $", up to and without {end:yyyy-MM-dd}" : "")}",
                ],
                ["Readings needed for a valid hour", $"{100 * ledger.Operation.ValidHourShare:0.#}%"],
                ["Historic campaigns", string.Join(", ", ledger.Conditions.HistoricCampaigns.DefaultIfEmpty("none"))],
                ["Reference baseline", ledger.Reference?.Id ?? "none is valid"],
                .. plant.Regulations.Select(law =>
                    new[]
                    {
                        $"Legal limit from {law.From:yyyy-MM-dd}",
                        $"{law.Limit} {UnitOf(law.Kind)}{(law.Source is null ? "" : $" ({law.Source})")}",
                    }
                ),
            ]
        );
    }
}
