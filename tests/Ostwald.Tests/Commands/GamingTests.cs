using System.Text.Json.Nodes;

namespace Ostwald.Tests.Commands;

/// <summary>Each trick is played on a copy of the plain case.</summary>
public sealed class GamingTests
{
    // The columns of its readings.
    private const int N2o = 1;
    private const int Temperature = 3;
    private const int Pressure = 4;
    private const int Ammonia = 5;
    private const int Acid = 7;

    private static readonly string[] Tricks =
    [
        "outliers-hide-emissions",
        "envelope-hides-emissions",
        "downtime-hides-emissions",
        "baseline-acid-too-low",
        "baseline-hours-dropped",
    ];

    [Theory]
    [InlineData("am0034-v2")]
    [InlineData("am0034-v5")]
    [InlineData("alberta-2008-draft")]
    [InlineData("alberta-2009")]
    public async Task The_plain_case_raises_none_that_blocks(string methodology)
    {
        var result = await Command.Offline.JsonAsync(
            "calculate",
            Repository.Case("plain"),
            "--methodology",
            methodology
        );
        Assert.DoesNotContain(
            "blocking",
            Tricks
                .Concat(["qa-test-missed", "frozen-signal", "baseline-not-whole-campaign"])
                .SelectMany(result.Findings)
                .Select(finding => (string?)finding["severity"])
        );
    }

    [Theory]
    [InlineData("outliers-hide-emissions", "am0034-v5", 0.10, 0.20)]
    [InlineData("envelope-hides-emissions", "alberta-2009", 0.55, 0.70)]
    [InlineData("downtime-hides-emissions", "am0034-v5", 0.15, 0.35)]
    public async Task Hidden_emissions_block_with_about_the_hidden_share_at_stake(
        string code,
        string methodology,
        double leastShare,
        double mostShare
    )
    {
        using var folder = Folder
            .Of("plain")
            .EditRows("readings/P1.csv", (cells, row) =>
            {
                switch (code)
                {
                    case "outliers-hide-emissions" when row % 20 < 3:
                        cells[N2o] = "2150";
                        break;
                    case "envelope-hides-emissions" when row % 10 < 6:
                        cells[N2o] = "2150";
                        cells[Ammonia] = "9";
                        break;
                    case "downtime-hides-emissions" when row % 10 < 3:
                        cells[N2o] = "";
                        break;
                }
            });
        var result = await Command.Offline.JsonAsync("calculate", folder.Path, "--methodology", methodology);
        Assert.InRange(AtStake(result, code, "P1") / result.Campaign("P1").Reduction(), leastShare, mostShare);
    }

    [Theory]
    [InlineData("baseline-acid-too-low")]
    [InlineData("baseline-hours-dropped")]
    public async Task An_inflated_baseline_blocks_with_its_gain_at_stake(string code)
    {
        using var folder = Folder
            .Of("plain")
            .EditRows("readings/B1.csv", (cells, row) =>
            {
                switch (code)
                {
                    case "baseline-acid-too-low" when row % 5 == 0:
                        cells[Acid] = "0";
                        break;
                    case "baseline-hours-dropped" when row is > 10 and < 200:
                        cells[Pressure] = "";
                        break;
                }
            });
        var honest = await Command.Offline.JsonAsync("calculate", Repository.Case("plain"));
        var gamed = await Command.Offline.JsonAsync("calculate", folder.Path);
        Figures.Near(gamed.Reduction() - honest.Reduction(), AtStake(gamed, code, "B1"), 0.15);
    }

    [Fact]
    public async Task Acid_that_no_ammonia_could_make_blocks_with_its_gain_at_stake()
    {
        using var folder = Folder
            .Of("plain")
            .EditRows("readings/P3.csv", (cells, row) => cells[Acid] = row == 100 ? "300" : cells[Acid]);
        var honest = await Command.Offline.JsonAsync("calculate", Repository.Case("plain"));
        var gamed = await Command.Offline.JsonAsync("calculate", folder.Path);
        Assert.Empty(honest.Findings("project-acid-too-high"));
        Figures.Near(gamed.Reduction() - honest.Reduction(), AtStake(gamed, "project-acid-too-high", "P3"), 0.02);
    }

    [Fact]
    public async Task A_sentinel_that_stops_the_plant_blocks()
    {
        using var folder = Folder
            .Of("plain")
            .EditRows("readings/P1.csv", (cells, row) =>
                cells[Temperature] = row is >= 100 and < 110 ? "-9999" : cells[Temperature]
            );
        var result = await Command.Offline.JsonAsync("calculate", folder.Path);
        var finding = Assert.Single(result.Findings("impossible-stop"));
        Assert.Equal(
            ("P1", "blocking", "10 hours"),
            ((string?)finding["campaign"], (string?)finding["severity"], $"{finding["message"]}"[..8])
        );
    }

    [Fact]
    public async Task The_plants_materiality_decides_what_blocks()
    {
        using var folder = Folder
            .Of("plain")
            .EditRows("readings/P1.csv", (cells, row) => cells[N2o] = row % 20 < 3 ? "2150" : cells[N2o])
            .EditJson("plant.json", plant => plant["materialityPercent"] = 50);
        var result = await Command.Offline.JsonAsync("calculate", folder.Path);
        Assert.Equal("warning", (string?)result.Findings("outliers-hide-emissions")[0]["severity"]);
    }

    private static double AtStake(JsonNode result, string code, string campaign)
    {
        var finding = Assert.Single(result.Findings(code), one => (string?)one["campaign"] == campaign);
        Assert.Equal("blocking", (string?)finding["severity"]);
        Assert.NotEmpty(finding["hours"]!.AsArray());
        return (double)finding["tonnesCo2eAtStake"]!;
    }
}
