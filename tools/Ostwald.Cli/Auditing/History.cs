using System.CommandLine;
using Ostwald.Cli.Server;
using Ostwald.Cli.Showing;
using Ostwald.Contracts.Auditing;

namespace Ostwald.Cli.Auditing;

internal static class History
{
    public static Command Command()
    {
        var plant = Verb.Plant();
        return new Verb("history", "List who changed what, when and why.", "history my-plant") { plant }.PrintsAsync(
            parsed => Gateway.AskAsync<List<HistoryEntry>>(Gateway.Path($"plants/{parsed.GetValue(plant)}/history")),
            entries =>
                entries.ForEach(entry =>
                {
                    Show.Line(
                        $"{entry.Time:yyyy-MM-dd'T'HH:mm:ss.fff'Z'}  {entry.Author}  {entry.Position}{(entry.Reason is null ? "" : $"  because: {entry.Reason}")}"
                    );
                    entry.Changes.ToList().ForEach(change => Show.Line($"    {change}"));
                })
        );
    }

    public static Command Diff()
    {
        var (plant, campaign) = (
            Verb.Plant(),
            new Argument<string?>("CAMPAIGN")
            {
                Description = "The default is the whole plant.",
                Arity = ArgumentArity.ZeroOrOne,
            }
        );
        var (from, to) = (
            new Option<string>("--from") { Required = true, HelpName = "TIME" },
            new Option<string?>("--to") { Description = "The default is now.", HelpName = "TIME" }
        );
        return new Verb(
            "diff",
            "Attribute the change in tonnes between two times to its causes.",
            "diff my-plant P1 --from 2026-03-01"
        )
        {
            plant,
            campaign,
            from,
            to,
        }.PrintsAsync(
            parsed =>
                Gateway.AskAsync<Diff>(
                    Gateway.Path(
                        $"plants/{parsed.GetValue(plant)}/diff",
                        ("from", parsed.GetValue(from)),
                        ("to", parsed.GetValue(to)),
                        ("campaign", parsed.GetValue(campaign))
                    )
                ),
            diff =>
            {
                Show.Heading(
                    $"{diff.Plant} {diff.Campaign}: from {Show.Number(diff.FromTonnesCo2e, 1)} to {Show.Number(diff.ToTonnesCo2e, 1)} t CO2e ({Show.Signed(diff.ChangeTonnesCo2e)})"
                );
                Show.Table(
                    [">t CO2e", "Who", "What", "Why"],
                    diff.Causes.Select(cause =>
                        new[]
                        {
                            Show.Signed(cause.ChangeTonnesCo2e),
                            string.Join(", ", cause.Entries.Select(entry => entry.Author).Distinct()),
                            cause.Summary,
                            string.Join("; ", cause.Entries.Select(entry => entry.Reason).OfType<string>().Distinct()),
                        }
                    )
                );
            }
        );
    }
}
