using System.CommandLine;
using Ostwald.Cli.Commands;
using Ostwald.Cli.Server;
using Ostwald.Cli.Showing;
using Ostwald.Contracts.Refusals;
using Ostwald.Contracts.Results;
using Ostwald.Contracts.Statements;

namespace Ostwald.Cli.Managing;

internal static class Review
{
    private static readonly Option<bool> SubmitOption = new("--submit") { Description = "As an operator: submit it." };

    private static readonly Option<int?> AcceptOption = new("--accept")
    {
        Description = "As a verifier: accept the blocking finding with this number, with --reason.",
        HelpName = "N",
    };

    private static readonly Option<string?> ReasonOption = new("--reason");

    private static readonly Option<string?> ReturnOption = new("--return")
    {
        Description = "As a verifier: return it with these comments.",
        HelpName = "COMMENTS",
    };

    private static readonly Option<bool> SignOption = new("--sign")
    {
        Description = "As a verifier: sign its statement.",
    };

    public static Command Command()
    {
        var verb = new Verb(
            "review",
            "Show where a campaign's verification stands, or move it on.",
            "review my-plant P1 --submit",
            "review my-plant P1 --accept 1 --reason 'Logbook checked'",
            "review my-plant P1 --sign"
        )
        {
            Common.Plant,
            Common.Campaign,
            SubmitOption,
            AcceptOption,
            ReasonOption,
            ReturnOption,
            SignOption,
        };
        return verb.PrintsAsync(RunAsync, Print);
    }

    private static Task<Verification> RunAsync(ParseResult parsed)
    {
        var submit = parsed.GetValue(SubmitOption);
        var findingNumber = parsed.GetValue(AcceptOption);
        var comments = parsed.GetValue(ReturnOption);
        var sign = parsed.GetValue(SignOption);
        bool[] steps = [submit, findingNumber is not null, comments is not null, sign];
        if (steps.Count(isAsked => isAsked) > 1)
        {
            throw new BadInputException("Take one step at a time.");
        }

        var route = Gateway.Path(
            $"plants/{parsed.GetValue(Common.Plant)}/campaigns/{parsed.GetValue(Common.Campaign)}"
        );
        if (submit)
        {
            return PostAsync($"{route}/submit");
        }

        if (findingNumber is not null)
        {
            var reason = parsed.GetValue(ReasonOption)
                ?? throw new BadInputException("Accepting a finding needs a --reason.");
            return PostAsync($"{route}/findings/{findingNumber}/accept", new Acceptance(reason));
        }

        if (comments is not null)
        {
            return PostAsync($"{route}/return", new ReturnComments(comments));
        }

        if (sign)
        {
            return PostAsync($"{route}/verify");
        }

        return Gateway.AskAsync<Verification>($"{route}/verification");
    }

    private static Task<Verification> PostAsync(string path, object? body = null) =>
        Gateway.AskAsync<Verification>(path, HttpMethod.Post, body);

    private static void Print(Verification verification)
    {
        Show.Heading($"{verification.Plant}, campaign {verification.Campaign}: {Show.Name(verification.Status)}");
        if (verification.Figures is ProjectResult figures)
        {
            Show.Line($"{verification.SubmittedBy} submitted {Show.Number(figures.ReductionTonnesCo2e, 1)} t CO2e.");
        }

        if (verification.Comments is not null)
        {
            Show.Line($"Comments: {verification.Comments}");
        }

        foreach (var reviewed in verification.BlockingFindings)
        {
            var state = reviewed.AcceptedBy is null ? "blocks" : $"accepted by {reviewed.AcceptedBy}";
            Show.Finding(reviewed.Finding, prefix: $"{reviewed.Number}. [{state}] ");
        }

        foreach (var signed in verification.Statements)
        {
            var statement = signed.Statement;
            Show.Line(
                $"Statement {statement.Id}: {statement.TonnesCo2e:N0} t CO2e, {Show.Name(signed.Status)}, "
                    + $"signed by {statement.VerifiedBy} on {Show.Time(statement.SignedAt)}"
            );
        }
    }
}
