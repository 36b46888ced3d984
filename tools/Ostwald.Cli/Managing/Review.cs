using System.CommandLine;
using Ostwald.Audit.Verifying;
using Ostwald.Cli.Commands;
using Ostwald.Cli.Server;
using Ostwald.Cli.Showing;
using Ostwald.Contracts.Refusals;
using Ostwald.Contracts.Results;
using Ostwald.Contracts.Statements;
using Ostwald.Crediting.Annual;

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

    private static readonly Option<int?> SubmissionOption = new("--submission")
    {
        Description = "The submission that you have checked. The default is the one that this command last showed you.",
        HelpName = "N",
    };

    public static Command Command()
    {
        var verb = new Verb(
            "review",
            "Show where the verification of a campaign, monitoring period or year stands, or move it on.",
            "review my-plant P1 --submit",
            "review my-plant P1 --accept 1 --reason 'Logbook checked'",
            "review my-plant P1 --sign --submission 1",
            "review my-plant --from 2024-01-01 --to 2024-06-30 --submit",
            "review my-plant --cbam 2026 --submit"
        )
        {
            Common.Plant,
            SubjectOptions.Campaign,
            SubjectOptions.From,
            SubjectOptions.To,
            SubjectOptions.Cbam,
            SubjectOptions.Ets,
            SubmitOption,
            AcceptOption,
            ReasonOption,
            ReturnOption,
            SignOption,
            SubmissionOption,
        };
        return verb.PrintsAsync(RunAsync, Print);
    }

    private static async Task<Verification> RunAsync(ParseResult parsed)
    {
        var step = StepOf(parsed);
        var route = SubjectOptions.RouteOf(parsed.GetRequiredValue(Common.Plant), SubjectOptions.IdOf(parsed));
        var seen = new SeenSubmission(route);
        using var gateway = new Gateway();
        Task<Verification> LookAsync() => gateway.GetAsync<Verification>($"{route}/verification");

        Verification verification;
        if (step is var (path, body))
        {
            var submission = parsed.GetValue(SubmitOption)
                ? null
                : parsed.GetValue(SubmissionOption) ?? seen.Read() ?? (await LookAsync()).Submission;
            var query = Gateway.Path($"", ("submission", submission));
            verification = await gateway.SendAsync<Verification>(HttpMethod.Post, $"{route}/{path}{query}", body);
        }
        else
        {
            verification = await LookAsync();
        }

        seen.Keep(verification.Submission);
        return verification;
    }

    /// <summary>Null for only looking.</summary>
    private static (string Path, object? Body)? StepOf(ParseResult parsed)
    {
        var steps = new List<(string Path, object? Body)>();
        if (parsed.GetValue(SubmitOption))
        {
            steps.Add(("submit", null));
        }

        if (parsed.GetValue(ReturnOption) is { } comments)
        {
            steps.Add(("return", new ReturnComments(comments)));
        }

        if (parsed.GetValue(SignOption))
        {
            steps.Add(("verify", null));
        }

        if (parsed.GetValue(AcceptOption) is { } number)
        {
            var reason = parsed.GetValue(ReasonOption);
            BadInputException.Unless(
                reason is not null || steps.Count > 0,
                "",
                "Accepting a finding needs a --reason."
            );
            steps.Add(($"findings/{number}/accept", new Acceptance(reason ?? "")));
        }

        BadInputException.Unless(steps.Count <= 1, "", "Take one step at a time.");
        return steps.Count == 0 ? null : steps[0];
    }

    private static void Print(Verification verification)
    {
        Show.Heading($"{verification.Plant}, {Claim.NameOf(verification.Campaign)}: {Show.Name(verification.Status)}");
        Show.Lines("", NotesOn(verification));
        foreach (var reviewed in verification.BlockingFindings)
        {
            var state = reviewed.AcceptedBy is null ? "blocks" : $"accepted by {reviewed.AcceptedBy}";
            Show.Finding(reviewed.Finding, prefix: $"{reviewed.Number}. [{state}] ");
        }

        Show.Lines("", verification.Statements.Select(Show.Statement));
    }

    private static IEnumerable<string> NotesOn(Verification verification)
    {
        if (verification.Figures is ProjectResult figures)
        {
            var submitted = verification.Emissions?.Headline()
                ?? $"{Show.Number(figures.ReductionTonnesCo2e ?? 0, 1)} t CO2e";
            yield return $"{verification.SubmittedBy} submitted {submitted}, as submission {verification.Submission}.";
        }

        if (verification.Outdated)
        {
            yield return "The figures or findings have changed since. An operator must submit it again.";
        }

        if (verification.RestatesWith is { } others)
        {
            var signed = verification.ApprovedBy is null ? "" : $" {verification.ApprovedBy} has signed this one.";
            yield return $"It has exchanged tonnes with {string.Join(", ", others)}, so the statements are made "
                + $"together, once each is signed.{signed}";
        }

        if (verification.SignedUnder is { } plants)
        {
            yield return $"The same readings are signed under: {string.Join(", ", plants)}.";
        }

        if (verification.Reason is not null)
        {
            yield return $"The statement no longer holds. {verification.Reason}";
        }

        if (verification.Comments is not null)
        {
            yield return $"Comments: {verification.Comments}";
        }
    }
}
