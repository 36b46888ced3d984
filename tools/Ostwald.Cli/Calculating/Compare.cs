using System.CommandLine;
using Ostwald.Cli.Folders;
using Ostwald.Cli.Showing;
using Ostwald.Contracts.Results;
using Ostwald.Crediting.Comparing;

namespace Ostwald.Cli.Calculating;

internal static class Compare
{
    public static Command Command()
    {
        var folder = Verb.Folder();
        return new Verb(
            "compare",
            "Show a plant under all five methodologies, and the rules that make the difference.",
            "compare my-plant"
        )
        {
            folder,
        }.PrintsAsync(async parsed => (await PlantFolder.ReadAsync(parsed.GetRequiredValue(folder))).Compare(), Print);
    }

    private static void Print(Comparison comparison)
    {
        var all = comparison.Methodologies;
        string?[] Row(string title, Func<ComparedMethodology, string> cell) => [title, .. all.Select(cell)];
        Show.Heading($"{comparison.Plant} under every methodology");
        Show.Table(
            ["", .. all.Select(one => $">{one.Methodology}")],
            [
                .. all[0]
                    .Campaigns.Index()
                    .Where(one => one.Item is BaselineResult)
                    .Select(one =>
                        Row($"{one.Item.Id}, kg/t", under =>
                            Show.Factor(((BaselineResult)under.Campaigns[one.Index]).EmissionFactor)
                        )
                    ),
                .. all[0]
                    .Campaigns.Index()
                    .Where(one => one.Item is ProjectResult)
                    .Select(one =>
                        Row($"{one.Item.Id}, t CO2e", under =>
                            Show.Number(((ProjectResult)under.Campaigns[one.Index]).ReductionTonnesCo2e, 1)
                        )
                    ),
                Row("Total, t CO2e", under => Show.Number(under.ReductionTonnesCo2e, 1)),
            ]
        );
        Show.Heading($"From {comparison.Methodology}, a rule at a time");
        Show.Table(
            ["To", "Rule", "Becomes", ">t CO2e"],
            all.SelectMany(one =>
                one.Differences.Select(
                    (rule, index) =>
                        new[]
                        {
                            index == 0 ? one.Methodology : "",
                            rule.Rule,
                            rule.To,
                            Show.Signed(rule.ChangeTonnesCo2e),
                        }
                )
            )
        );
    }
}
