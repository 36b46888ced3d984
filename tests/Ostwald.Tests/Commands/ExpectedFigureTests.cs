using System.Text.Json.Nodes;
using Ostwald.Simulator;

namespace Ostwald.Tests.Commands;

/// <summary>
/// The expected figures come from a separate implementation of the rules, or from the published sources.
/// </summary>
public sealed class ExpectedFigureTests
{
    [Theory]
    [InlineData("plain")]
    [InlineData("minutes")]
    [InlineData("downtime")]
    [InlineData("long-life")]
    [InlineData("real-stack")]
    [InlineData("border")]
    public async Task A_case_gives_every_expected_file(string name)
    {
        var folder = Repository.Case(name);

        // PeriodTests checks the files of monitoring periods.
        var files = Directory
            .GetFiles(Path.Combine(folder, "expected"))
            .Where(file => !Path.GetFileName(file).StartsWith("period-", StringComparison.Ordinal))
            .ToArray();
        Assert.InRange(files.Length, name == "border" ? 3 : 5, 6);
        foreach (var file in files)
        {
            // A file is named after its methodology, or is annual-YEAR or cbam-YEAR.
            var subject = Path.GetFileNameWithoutExtension(file);
            string[] command = subject.Split('-') is [("annual" or "cbam") and var verb, var year]
                ? [verb, folder, "--year", year]
                : ["calculate", folder, "--methodology", subject];
            Figures.Match(JsonNode.Parse(File.ReadAllText(file)), await Command.Offline.JsonAsync(command));
        }
    }

    [Fact]
    public async Task The_real_stacks_annual_mass_is_within_three_per_mille_of_what_its_plant_reported()
    {
        var annual = await Command.Offline.JsonAsync("annual", Repository.Case("real-stack"), "--year", "2002");
        Figures.Near(456.03, (double)annual["n2oTonnes"]!, 0.003);
    }

    [Fact]
    public async Task ZAKs_estimate_and_Albertas_catalyst_shipping_are_reproduced()
    {
        using var folder = new Folder();
        folder.Write("estimate.json", File.ReadAllText(Repository.At("samples/zak-estimate.json")));
        const string Shipping = """
            [
              {"tonnes": 1.6, "kilometres": 33773, "gramsCo2ePerTonneKm": 130.3},
              {"tonnes": 1.6, "kilometres": 2072, "gramsCo2ePerTonneKm": 21.2}
            ]
            """;
        folder.EditJson("estimate.json", input => input["catalystShipping"] = JsonNode.Parse(Shipping));
        var estimate = await Command.Offline.JsonAsync("estimate", folder["estimate.json"]);
        Assert.Equal(
            (887.725, 0.00785),
            (Math.Round((double)estimate["baselineN2oTonnes"]!, 3), (double)estimate["baselineFactor"]!)
        );

        // The source prints 130.423, having rounded twice. Its own numbers multiply to this.
        Figures.Near(130.4224933341, (double)estimate["projectN2oTonnes"]!);
        Assert.Equal(0.00123543, (double)estimate["projectFactor"]!, 1e-8);
        Assert.All(estimate["years"]!.AsArray(), year =>
            Assert.Equal((int)year!["year"]! == 2008 ? 12_841 : 358_635, year.Reduction(), 1.0)
        );
        Assert.Equal(3_957_826, estimate.Reduction(), 12.0);
        Assert.Equal(
            [7.04, 0.07],
            estimate["catalystShipping"]!.AsArray().Select(leg => Math.Round((double)leg!["tonnesCo2e"]!, 2))
        );
    }

    [Fact]
    public async Task Carselands_uncertainty_is_reproduced()
    {
        var budget = await Command.Offline.JsonAsync(
            "uncertainty",
            Repository.At("samples/carseland-uncertainty.json")
        );
        Assert.Equal(
            [178.95, 5.11, 10.23],
            new[] { "massFlowKgPerHour", "combinedKgPerHour", "expandedKgPerHour" }.Select(name =>
                Math.Round((double)budget[name]!, 2)
            )
        );
    }

    [Fact]
    public async Task The_synthetic_ZAK_plant_has_the_published_averages_and_trips_outliers_and_downtime()
    {
        using var folder = new Folder();
        SyntheticPlant.Write(PlantDesign.Demonstration[0], folder.Path);
        var result = await Command.Offline.JsonAsync("calculate", folder.Path);
        Assert.All(
            new Dictionary<string, double>
            {
                ["meanFlowNm3PerHour"] = 80_498,
                ["meanConcentrationMgPerNm3"] = 2179,
                ["operatingHours"] = 5061,
                ["acidTonnes"] = 107_972,
            },
            published => Figures.Near(published.Value, (double)result.Campaign("B1")[published.Key]!, 0.005)
        );
        Assert.True((bool)result["synthetic"]!);
        var uses = (await Command.Offline.JsonAsync("explain", folder.Path, "P1", "--hours"))
            .AsArray()
            .Select(hour => (string?)hour!["use"])
            .ToHashSet();
        Assert.Superset(new HashSet<string?> { "notOperating", "substituted", "partlyUsed", "used" }, uses);
    }
}
