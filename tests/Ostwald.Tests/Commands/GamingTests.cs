using System.Text.Json.Nodes;

namespace Ostwald.Tests.Commands;

/// <summary>Each trick is played on a copy of the plain case. Columns: time, N2O, flow, temperature, pressure, ammonia, ratio, acid.</summary>
public sealed class GamingTests
{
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
            .EditRows("readings/P1.csv", (cells, row) => (cells[1], cells[5]) = code switch
                {
                    "outliers-hide-emissions" when row % 20 < 3 => ("2150", cells[5]),
                    "envelope-hides-emissions" when row % 10 < 6 => ("2150", "9"),
                    "downtime-hides-emissions" when row % 10 < 3 => ("", cells[5]),
                    _ => (cells[1], cells[5]),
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
                (cells[7], cells[4]) =
                    code == "baseline-acid-too-low"
                        ? (row % 5 == 0 ? "0" : cells[7], cells[4])
                        : (cells[7], row is > 10 and < 200 ? "" : cells[4])
            );
        var (honest, gamed) = (
            await Command.Offline.JsonAsync("calculate", Repository.Case("plain")),
            await Command.Offline.JsonAsync("calculate", folder.Path)
        );
        Figures.Near(gamed.Reduction() - honest.Reduction(), AtStake(gamed, code, "B1"), 0.15);
    }

    [Fact]
    public async Task Acid_that_no_ammonia_could_make_blocks_with_its_gain_at_stake()
    {
        using var folder = Folder
            .Of("plain")
            .EditRows("readings/P3.csv", (cells, row) => cells[7] = row == 100 ? "300" : cells[7]);
        var (honest, gamed) = (
            await Command.Offline.JsonAsync("calculate", Repository.Case("plain")),
            await Command.Offline.JsonAsync("calculate", folder.Path)
        );
        Assert.Empty(honest.Findings("project-acid-too-high"));
        Figures.Near(gamed.Reduction() - honest.Reduction(), AtStake(gamed, "project-acid-too-high", "P3"), 0.02);
    }

    [Fact]
    public async Task A_sentinel_that_stops_the_plant_blocks()
    {
        using var folder = Folder
            .Of("plain")
            .EditRows("readings/P1.csv", (cells, row) => cells[3] = row is >= 100 and < 110 ? "-9999" : cells[3]);
        var finding = Assert.Single(
            (await Command.Offline.JsonAsync("calculate", folder.Path)).Findings("impossible-stop")
        );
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
            .EditRows("readings/P1.csv", (cells, row) => cells[1] = row % 20 < 3 ? "2150" : cells[1])
            .EditJson("plant.json", plant => plant["materialityPercent"] = 50);
        Assert.Equal(
            "warning",
            (string?)
                (await Command.Offline.JsonAsync("calculate", folder.Path)).Findings("outliers-hide-emissions")[0][
                    "severity"
                ]
        );
    }

    private static double AtStake(JsonNode result, string code, string campaign)
    {
        var finding = Assert.Single(result.Findings(code), one => (string?)one["campaign"] == campaign);
        Assert.Equal("blocking", (string?)finding["severity"]);
        Assert.NotEmpty(finding["hours"]!.AsArray());
        return (double)finding["tonnesCo2eAtStake"]!;
    }
}
