using System.CommandLine;
using Ostwald.Cli.Commands;
using Ostwald.Cli.Server;
using Ostwald.Cli.Showing;
using Ostwald.Contracts.Auditing;

namespace Ostwald.Cli.Auditing;

internal static class DiffCommand
{
    private static readonly Argument<string?> CampaignArgument = new("CAMPAIGN")
    {
        Description = "The default is the whole plant.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    private static readonly Option<string> FromOption = new("--from") { Required = true, HelpName = "TIME" };

    private static readonly Option<string?> ToOption = new("--to")
    {
        Description = "The default is now.",
        HelpName = "TIME",
    };

    public static Command Command()
    {
        var verb = new Verb(
            "diff",
            "Attribute the change in tonnes between two times to its causes.",
            "diff my-plant P1 --from 2026-03-01"
        )
        {
            Common.Plant,
            CampaignArgument,
            FromOption,
            ToOption,
        };
        return verb.PrintsAsync(RunAsync, Print);
    }

    private static Task<Diff> RunAsync(ParseResult parsed)
    {
        var path = Gateway.Path(
            $"plants/{parsed.GetValue(Common.Plant)}/diff",
            ("from", parsed.GetValue(FromOption)),
            ("to", parsed.GetValue(ToOption)),
            ("campaign", parsed.GetValue(CampaignArgument))
        );
        return Gateway.AskAsync<Diff>(path);
    }

    private static void Print(Diff diff)
    {
        var from = Show.Number(diff.FromTonnesCo2e, 1);
        var to = Show.Number(diff.ToTonnesCo2e, 1);
        Show.Heading(
            $"{diff.Plant} {diff.Campaign}: from {from} to {to} t CO2e ({Show.Signed(diff.ChangeTonnesCo2e)})"
        );
        Show.Table([">t CO2e", "Who", "What", "Why"], diff.Causes.Select(Row));
        TodaysRules.Print(diff.UnderTodaysRules);
    }

    private static string[] Row(DiffCause cause)
    {
        var authors = cause.Entries.Select(entry => entry.Author).Distinct();
        var reasons = cause.Entries.Select(entry => entry.Reason).OfType<string>().Distinct();
        return
        [
            Show.Signed(cause.ChangeTonnesCo2e),
            string.Join(", ", authors),
            cause.Summary,
            string.Join("; ", reasons),
        ];
    }
}
