using System.Text.Json.Nodes;
using Ostwald.Simulator;
using Ostwald.Tests.Reports;

namespace Ostwald.Tests.Border;

public sealed class StatedBaselineTests
{
    [Theory]
    [InlineData("2025-01-01", 18890.103145106106)]
    [InlineData("2025-12-20", null)]
    public async Task LibreOffice_and_the_bridge_come_to_the_reduction(string firstFactorFrom, double? expected)
    {
        using var folder = WithFactors(
            $$"""[{"from": "2026-01-01", "kgPerTonne": 3}, {"from": "{{firstFactorFrom}}", "kgPerTonne": 3.2}]"""
        );

        var result = await Command.Offline.JsonAsync(
            "calculate",
            folder.Path,
            "--workbook",
            folder["all.xlsx"],
            "--report",
            folder["all.html"]
        );
        await LibreOffice.RecalculateAsync(folder, ["all.xlsx"]);

        var summary = Cells.Of(folder["recalculated/all.xlsx"])["Summary"];
        Figures.Near(expected ?? result.Reduction(), (double)summary.Row("Reduction, t CO2e")[1]!, 1e-8);
        Assert.Equal("Agrees with the ledger", summary.Row("Check of every factor and sum")[1]);
        var bridge = (await Command.Offline.JsonAsync("explain", folder.Path, "P1"))["bridge"]!.AsArray();
        Figures.Near(result.Campaign("P1").Reduction(), (double)bridge[^1]!["total"]!);
    }

    [Fact]
    public async Task Hours_before_the_first_factor_earn_nothing_and_block()
    {
        using var folder = WithFactors("""[{"from": "2026-01-01", "kgPerTonne": 3}]""");

        var result = await Command.Offline.JsonAsync("calculate", folder.Path);

        var earned = (double)folder.Json("expected/stated-baseline.json").Campaign("P1")["vintages"]!["2026"]!;
        Figures.Near(earned, result.Campaign("P1").Reduction());
        var finding = Assert.Single(result["findings"]!.AsArray(), one =>
            (string?)one!["code"] == "before-first-stated-factor"
        );
        Assert.Equal(("blocking", "P1"), ((string?)finding!["severity"], (string?)finding["campaign"]));
    }

    [Fact]
    public async Task It_asks_for_no_history_baseline_or_uncertainty()
    {
        var findings = (await Command.Offline.JsonAsync("calculate", Repository.Case("border")))["findings"]!.AsArray();

        var blocking = Assert.Single(findings, finding => (string?)finding!["severity"] == "blocking");
        Assert.Contains("No passing QAL2", (string?)blocking!["message"], StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("[]", "from 1 to")]
    [InlineData("""[{"from": "2025-01-01", "kgPerTonne": -3}]""", "from 0 to 100")]
    [InlineData("""[{"from": "2025-01-01", "kgPerTonne": 795}]""", "Is this in CO2e?")]
    [InlineData(
        """[{"from": "2025-01-01", "kgPerTonne": 3}, {"from": "2025-01-01", "kgPerTonne": 4}]""",
        "Two factors"
    )]
    public async Task Factors_that_cannot_be_meant_are_refused(string factors, string cause)
    {
        using var folder = WithFactors(factors);
        await Command.Offline.RefusesAsync(["calculate", folder.Path], cause);
    }

    [Theory]
    [InlineData("massFlow")]
    [InlineData("concentration")]
    public async Task A_legal_limit_that_needs_a_baseline_campaign_is_refused(string kind)
    {
        using var folder = Folder
            .Of("border")
            .EditJson("plant.json", plant =>
                plant["regulations"] = JsonNode.Parse($$"""[{"from": "2026-01-01", "kind": "{{kind}}", "limit": 50}]""")
            );
        await Command.Offline.RefusesAsync(["calculate", folder.Path], "only through a baseline campaign");
    }

    [Fact]
    public async Task It_is_compared_when_the_plant_states_factors_and_has_no_minimum_or_moving_average()
    {
        using var folder = Folder
            .Of("long-life")
            .EditJson("plant.json", plant =>
            {
                plant["statedBaseline"] = JsonNode.Parse(
                    """{"source": "A contract", "factors": [{"from": "2000-01-01", "kgPerTonne": 3}]}"""
                );
                plant.AsObject().Remove("regulations");
            });

        var compared = (await Command.Offline.JsonAsync("compare", folder.Path))["methodologies"]!.AsArray();

        var stated = compared.Single(one => (string?)one!["methodology"] == "stated-baseline")!;
        var own = (await Command.Offline.JsonAsync("calculate", folder.Path)).Reduction();
        Figures.Near(
            stated.Reduction() - own,
            stated["differences"]!.AsArray().Sum(step => (double)step!["changeTonnesCo2e"]!)
        );
        var projects = stated["campaigns"]!
            .AsArray()
            .Where(campaign => (string?)campaign!["kind"] == "project")
            .ToList();
        Assert.InRange(projects.Count, 11, 100);
        Assert.All(projects, project =>
            Assert.Equal((double?)project!["emissionFactor"], (double?)project["appliedFactor"])
        );
    }

    [Fact]
    public async Task The_demonstration_plant_has_no_blocking_finding()
    {
        using var folder = new Folder();
        SyntheticPlant.Write(PlantDesign.Border, folder.Path);

        var result = await Command.Offline.JsonAsync("calculate", folder.Path);
        var cbam = await Command.Offline.JsonAsync("cbam", folder.Path, "--year", "2026");

        Assert.DoesNotContain(result["findings"]!.AsArray().Concat(cbam["findings"]!.AsArray()), finding =>
            (string?)finding!["severity"] == "blocking" && (string?)finding["code"] != "cbam-year-not-over"
        );
    }

    private static Folder WithFactors(string factors) =>
        Folder
            .Of("border")
            .EditJson("plant.json", plant => plant["statedBaseline"]!["factors"] = JsonNode.Parse(factors));
}
