using System.CommandLine;
using Ostwald.Cli.Commands;
using Ostwald.Cli.Folders;
using Ostwald.Cli.Showing;
using Ostwald.Contracts.Results;
using Ostwald.Crediting.Comparing;

namespace Ostwald.Cli.Calculating;

internal static class Compare
{
    public static Command Command()
    {
        var verb = new Verb(
            "compare",
            "Show a plant under every methodology that it has settings for, and the rules that make the difference.",
            "compare my-plant"
        )
        {
            Common.Folder,
        };
        return verb.PrintsAsync(RunAsync, Print);
    }

    private static async Task<Comparison> RunAsync(ParseResult parsed)
    {
        var inputs = await PlantFolder.ReadAsync(parsed.GetRequiredValue(Common.Folder));
        return inputs.Compare();
    }

    private static void Print(Comparison comparison)
    {
        var methodologies = comparison.Methodologies;
        Show.Heading($"{comparison.Plant} under every methodology");
        Show.Table(["", .. methodologies.Select(column => $">{column.Methodology}")], FigureRows(methodologies));
        Show.Heading($"From {comparison.Methodology}, a rule at a time");
        Show.Table(["To", "Rule", "Becomes", ">t CO2e"], methodologies.SelectMany(RuleRows));
    }

    // Each methodology is a column. They all list the same campaigns, in the same order.
    private static IEnumerable<string[]> FigureRows(IReadOnlyList<ComparedMethodology> columns)
    {
        foreach (var (index, campaign) in columns[0].Campaigns.Index())
        {
            if (campaign is BaselineResult)
            {
                var baselines = columns.Select(column => (BaselineResult)column.Campaigns[index]);
                var factors = baselines.Select(baseline => Show.Factor(baseline.EmissionFactor));
                yield return [$"{campaign.Id}, kg/t", .. factors];
            }
        }

        foreach (var (index, campaign) in columns[0].Campaigns.Index())
        {
            if (campaign is ProjectResult)
            {
                var projects = columns.Select(column => (ProjectResult)column.Campaigns[index]);
                var reductions = projects.Select(project => Show.Number(project.ReductionTonnesCo2e, 1));
                yield return [$"{campaign.Id}, t CO2e", .. reductions];
            }
        }

        yield return ["Total, t CO2e", .. columns.Select(column => Show.Number(column.ReductionTonnesCo2e, 1))];
    }

    private static IEnumerable<string[]> RuleRows(ComparedMethodology compared)
    {
        foreach (var (index, difference) in compared.Differences.Index())
        {
            var title = index == 0 ? compared.Methodology : "";
            yield return [title, difference.Rule, difference.To, Show.Signed(difference.ChangeTonnesCo2e)];
        }
    }
}
