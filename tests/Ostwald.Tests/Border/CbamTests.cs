using System.Text.Json.Nodes;
using Ostwald.Contracts.Emissions;
using Ostwald.Contracts.Findings;
using Ostwald.Contracts.Json;
using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Results;
using Ostwald.Crediting.Annual;
using Ostwald.Crediting.Cbam;
using Ostwald.Tests.Reports;

namespace Ostwald.Tests.Border;

public sealed class CbamTests
{
    [Fact]
    public void The_check_by_hand_comes_out()
    {
        var plant = new Plant
        {
            Id = "hand",
            TimeZone = "UTC",
            Cbam = FileOf(
                new AmmoniaLot
                {
                    Basis = LotBasis.Actual,
                    Tonnes = 85_000,
                    TotalPerTonne = 2.273,
                }
            ),
        };
        var annual = new AnnualResult("hand", 2026, 1, 0) { N2oTonnes = 150, Co2eTonnes = 150 * 265 };

        var cbam = EmbeddedEmissions.Of(plant, new MonitoredYear(annual, [new YearHour(default, 1, 1, 300_000, null)]));

        Assert.Equal(0.77652, cbam.EmbeddedPerTonne!.Value, 5);
        Assert.Equal((null, null, null), (cbam.DirectPerTonne, cbam.IndirectPerTonne, cbam.FreeAllocationPerTonne));
        Assert.Contains(cbam.Findings, finding =>
            finding is { Code: "cbam-lot-incomplete", Severity: Severity.Blocking }
        );
    }

    [Theory]
    [InlineData(2026, 0.975)]
    [InlineData(2030, 0.515)]
    [InlineData(2033, 0.14)]
    [InlineData(2034, 0)]
    [InlineData(2050, 0)]
    public void Free_allocation_runs_out_by_2034(int year, double factor) =>
        Assert.Equal(factor, CbamValues.FactorOf(year, null));

    [Fact]
    public async Task LibreOffice_recomputes_the_workbook_and_the_report_has_the_figures()
    {
        using var folder = Folder
            .Of("border")
            .EditJson("cbam.json", file =>
            {
                file["years"]!["2026"]!["defaultPerTonne"] = 2;
                file["operator"] = new JsonObject { ["name"] = "<b>Works</b>" };
            });
        var expected = folder.Json("expected/cbam-2026.json");

        var cbam = await RunAsync(folder, "--workbook", folder["year.xlsx"], "--report", folder["year.html"]);
        await RunAsync(folder, "--report", folder["year.pdf"]);
        await LibreOffice.RecalculateAsync(folder, ["year.xlsx"]);

        var summary = Cells.Of(folder["recalculated/year.xlsx"])["Summary"];
        Figures.Near((double)expected["embeddedPerTonne"]!, (double)summary.Row("Embedded, t CO2e/t")[1]!, 1e-9);
        Figures.Near(
            (double)expected["freeAllocationPerTonne"]!,
            (double)summary.Row("Free allocation, t CO2e/t")[1]!,
            1e-9
        );
        Assert.Equal("Agrees with the ledger", summary.Row("Check of every figure")[1]);

        // (2 × 1.01 − 0.975 × 0.582) − (0.786625 − 0.524502)
        Assert.Equal(1.190427, (double)cbam["againstDefault"]!["savingPerTonne"]!, 6);
        var report = File.ReadAllText(folder["year.html"]);
        Assert.All(["0.78663", "1.19043", "&lt;b&gt;Works", "MISSING"], text =>
            Assert.Contains(text, report, StringComparison.Ordinal)
        );
        Assert.StartsWith("%PDF", File.ReadAllText(folder["year.pdf"]), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("""{"ammonia": [{"basis": "exempt", "tonnes": -1}]}""", "cannot be negative")]
    [InlineData("""{"otherDirectTonnesCo2": -40}""", "cannot be negative")]
    [InlineData("""{"electricity": [{"mwh": 240, "tonnesCo2PerMwh": 433}]}""", "Is its unit right?")]
    [InlineData("""{"electricity": [{"mwh": 240}]}""", "tonnesCo2PerMwh")]
    [InlineData("""{"ammonia": [{"basis": "actual", "tonnes": 5}]}""", "needs its emissions per tonne")]
    [InlineData("""{"ammonia": [{"basis": "exempt", "tonnes": 5, "totalPerTonne": 2}]}""", "has no emissions")]
    [InlineData(
        """{"ammonia": [{"basis": "default", "tonnes": 5, "totalPerTonne": 1, "indirectPerTonne": 2}]}""",
        "cannot exceed"
    )]
    [InlineData("""{"amonia": []}""", "amonia")]
    public async Task Inputs_that_cannot_be_true_are_refused(string inputs, string cause)
    {
        using var folder = Folder
            .Of("border")
            .EditJson("cbam.json", file => file["years"]!["2026"] = JsonNode.Parse(inputs));
        await Command.Offline.RefusesAsync(["cbam", folder.Path, "--year", "2026"], cause);
    }

    [Fact]
    public Task A_year_before_2026_is_refused() =>
        Command.Offline.RefusesAsync(["cbam", Repository.Case("border"), "--year", "2025"], "from 2026");

    [Theory]
    [InlineData("ammonia", "[]", "cbam-ammonia-missing", false)]
    [InlineData("ammonia", """[{"basis": "exempt", "tonnes": 5400}]""", "cbam-lots-differ-from-meter", true)]
    [InlineData("electricity", "null", "cbam-source-unstated", true)]
    public async Task What_is_missing_or_inconsistent_blocks(string field, string json, string code, bool hasFigure)
    {
        using var folder = Folder
            .Of("border")
            .EditJson("cbam.json", file => file["years"]!["2026"]![field] = JsonNode.Parse(json));

        var cbam = await RunAsync(folder);

        Assert.Equal(hasFigure, cbam["embeddedPerTonne"] is not null);
        Assert.Contains(code, BlockingCodes(cbam));
    }

    [Theory]
    [InlineData(3.75, false)]
    [InlineData(3.8, true)]
    public async Task An_expanded_uncertainty_over_seven_and_a_half_percent_blocks(double combinedPercent, bool blocks)
    {
        using var folder = Folder
            .Of("border")
            .EditJson("plant.json", plant => plant["uncertaintyPercent"] = combinedPercent);
        Assert.Equal(blocks, BlockingCodes(await RunAsync(folder)).Contains("cbam-uncertainty-too-high"));
    }

    [Fact]
    public async Task A_year_with_no_readings_has_no_figure_and_is_not_over()
    {
        var cbam = await Command.Offline.JsonAsync("cbam", Repository.Case("border"), "--year", "2100");

        Assert.Null(cbam["embeddedPerTonne"]);
        Assert.Null(cbam["n2oTonnesCo2e"]);
        Assert.Superset(new HashSet<string> { "cbam-year-not-over", "cbam-no-acid" }, BlockingCodes(cbam));
    }

    [Fact]
    public async Task A_plant_that_only_reports_needs_no_crediting_settings_or_campaigns()
    {
        using var folder = Folder
            .Of("border")
            .EditJson("plant.json", plant =>
                Array.ForEach(
                    ["methodology", "gwp", "designCapacityTonnesPerYear", "creditingStart", "statedBaseline"],
                    field => plant.AsObject().Remove(field)
                )
            );

        var result = await Command.Offline.JsonAsync(
            "calculate",
            folder.Path,
            "--workbook",
            folder["all.xlsx"],
            "--report",
            folder["all.html"]
        );
        Assert.Null(result["reductionTonnesCo2e"]);
        Assert.DoesNotContain(result["findings"]!.AsArray(), finding =>
            $"{finding!["clause"]}".EndsWith("Reductions", StringComparison.Ordinal)
        );
        await Command.Offline.RefusesAsync(
            ["calculate", folder.Path, "--methodology", "am0034-v5"],
            "'creditingStart' is missing"
        );
        Figures.Match(folder.Json("expected/cbam-2026.json"), await RunAsync(folder));

        folder.EditJson("plant.json", plant => plant.AsObject().Remove("campaigns"));
        Assert.InRange((double)(await RunAsync(folder))["embeddedPerTonne"]!, 0.7, 0.9);
    }

    [Fact]
    public void Such_a_plant_is_written_with_the_fields_that_earlier_clients_require()
    {
        var written = JsonNode.Parse(OstwaldJson.Write(new Plant { Id = "reporting", TimeZone = "UTC" }))!;
        Assert.Equal(
            "none 0 2150-12-31",
            $"{written["methodology"]} {written["designCapacityTonnesPerYear"]} {written["creditingStart"]}"
        );
    }

    private static CbamFile FileOf(AmmoniaLot lot) =>
        new()
        {
            Years = new Dictionary<int, CbamInputs>
            {
                [2026] = new()
                {
                    Ammonia = [lot],
                    Electricity = [],
                    OtherDirectTonnesCo2 = 0,
                },
            },
        };

    private static Task<JsonNode> RunAsync(Folder folder, params string[] more) =>
        Command.Offline.JsonAsync(["cbam", folder.Path, "--year", "2026", .. more]);

    private static HashSet<string> BlockingCodes(JsonNode cbam) =>
        [
            .. cbam["findings"]!
                .AsArray()
                .Where(finding => (string?)finding!["severity"] == "blocking")
                .Select(finding => $"{finding!["code"]}"),
        ];
}
