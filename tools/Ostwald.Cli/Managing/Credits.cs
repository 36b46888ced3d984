using System.CommandLine;
using Ostwald.Cli.Commands;
using Ostwald.Cli.Server;
using Ostwald.Cli.Showing;
using Ostwald.Contracts.Refusals;
using Ostwald.Contracts.Statements;

namespace Ostwald.Cli.Managing;

internal static class Credits
{
    private static readonly Option<string?> IssueOption = new("--issue")
    {
        Description = "Record a registry's issuance against this statement.",
        HelpName = "STATEMENT",
    };

    private static readonly Option<string?> CancelOption = new("--cancel")
    {
        Description = "Record a registry's cancellation against this statement.",
        HelpName = "STATEMENT",
    };

    private static readonly Option<int?> VintageOption = new("--vintage") { HelpName = "YEAR" };

    private static readonly Option<long?> FirstOption = new("--first")
    {
        Description = "The first serial. Without --first and --last, the statement's whole range in that vintage.",
        HelpName = "N",
    };

    private static readonly Option<long?> LastOption = new("--last")
    {
        Description = "The last serial.",
        HelpName = "N",
    };

    private static readonly Option<string?> ReferenceOption = new("--reference")
    {
        Description = "The registry's name, and its own number for the transaction.",
    };

    private static readonly Option<DateOnly?> DateOption = new("--date")
    {
        Description = "The day of that transaction.",
    };

    private static readonly Option<bool> UnusedOption = new("--unused")
    {
        Description = "With --cancel: the credits were voided, and nobody has claimed them.",
    };

    public static Command Command()
    {
        var verb = new Verb(
            "credits",
            "Show a plant's serial ranges and what is issued against them, or record what a registry has done.",
            "credits my-plant",
            "credits my-plant --issue my-plant~P1~1 --vintage 2024 --reference 'Registry 1234'",
            "credits my-plant --cancel my-plant~P1~1 --vintage 2024 --first 1 --last 300 --reference 'Registry 1301'"
        )
        {
            Common.Plant,
            IssueOption,
            CancelOption,
            VintageOption,
            FirstOption,
            LastOption,
            ReferenceOption,
            DateOption,
            UnusedOption,
        };
        return verb.PrintsAsync(RunAsync, Print);
    }

    private static Task<CreditAccount> RunAsync(ParseResult parsed)
    {
        var route = Gateway.Path($"plants/{parsed.GetValue(Common.Plant)}/credits");
        var issued = parsed.GetValue(IssueOption);
        var cancelled = parsed.GetValue(CancelOption);
        BadInputException.Unless(issued is null || cancelled is null, "", "Take one step at a time.");
        if ((issued ?? cancelled) is not { } statement)
        {
            BadInputException.Unless(
                parsed.GetValue(ReferenceOption) is null,
                "--reference",
                "It goes with --issue or --cancel."
            );
            return Gateway.AskAsync<CreditAccount>(route);
        }

        var request = new CreditRequest
        {
            Statement = statement,
            Vintage = parsed.GetValue(VintageOption) ?? throw new BadInputException("Give the --vintage."),
            FirstSerial = parsed.GetValue(FirstOption),
            LastSerial = parsed.GetValue(LastOption),
            Reference = parsed.GetValue(ReferenceOption)
                ?? throw new BadInputException("Give the registry's --reference."),
            Date = parsed.GetValue(DateOption),
            Unused = parsed.GetValue(UnusedOption),
        };
        var entries = issued is null ? "cancellations" : "issuances";
        return Gateway.AskAsync<CreditAccount>($"{route}/{entries}", HttpMethod.Post, request);
    }

    private static void Print(CreditAccount account)
    {
        Show.Heading(
            $"{account.Plant}: {account.VerifiedTonnesCo2e:N0} t CO2e verified, {account.IssuedTonnesCo2e:N0} issued, "
                + $"{account.CancelledTonnesCo2e:N0} cancelled, {account.OverIssuedTonnesCo2e:N0} over-issued"
        );
        Show.Table(
            ["Vintage", "Serials", "Statement", "Status", ">Issued", ">Cancelled", ">Can be issued"],
            account.Ranges.Select(RangeRow)
        );
        Show.Lines(
            "Over-issued: ",
            account.OverIssuances.Select(over => $"{over.TonnesCo2e:N0} t of {over.Vintage} for {over.Campaign}")
        );
    }

    private static string[] RangeRow(CreditRange range) =>
        [
            $"{range.Serials.Vintage}",
            $"{range.Serials.First} to {range.Serials.Last}",
            range.Statement,
            Show.Name(range.Status),
            Show.Number(range.IssuedTonnesCo2e),
            Show.Number(range.CancelledTonnesCo2e),
            Show.Number(range.IssuableTonnesCo2e),
        ];
}
