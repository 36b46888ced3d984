using System.CommandLine;
using Ostwald.Cli.Server;
using Ostwald.Cli.Showing;
using Ostwald.Contracts.Refusals;
using Ostwald.Contracts.Results;
using Ostwald.Contracts.Statements;

namespace Ostwald.Cli.Managing;

internal static class Review
{
    public static Command Command()
    {
        var (plant, campaign) = (Verb.Plant(), Verb.Campaign());
        var submit = new Option<bool>("--submit") { Description = "As an operator: submit it." };
        var accept = new Option<int?>("--accept")
        {
            Description = "As a verifier: accept the blocking finding with this number, with --reason.",
            HelpName = "N",
        };
        var reason = new Option<string?>("--reason");
        var comments = new Option<string?>("--return")
        {
            Description = "As a verifier: return it with these comments.",
            HelpName = "COMMENTS",
        };
        var sign = new Option<bool>("--sign") { Description = "As a verifier: sign its statement." };
        return new Verb(
            "review",
            "Show where a campaign's verification stands, or move it on.",
            "review my-plant P1 --submit",
            "review my-plant P1 --accept 1 --reason 'Logbook checked'",
            "review my-plant P1 --sign"
        )
        {
            plant,
            campaign,
            submit,
            accept,
            reason,
            comments,
            sign,
        }.PrintsAsync(
            parsed =>
            {
                var route = Gateway.Path($"plants/{parsed.GetValue(plant)}/campaigns/{parsed.GetValue(campaign)}");
                (string Action, object? Body)? step = (
                    parsed.GetValue(submit),
                    parsed.GetValue(accept),
                    parsed.GetValue(comments),
                    parsed.GetValue(sign)
                ) switch
                {
                    (false, null, null, false) => null,
                    (true, null, null, false) => ("submit", null),
                    (false, { } number, null, false) => (
                        $"findings/{number}/accept",
                        new Acceptance(
                            parsed.GetValue(reason)
                                ?? throw new BadInputException("Accepting a finding needs a --reason.")
                        )
                    ),
                    (false, null, { } text, false) => ("return", new ReturnComments(text)),
                    (false, null, null, true) => ("verify", null),
                    _ => throw new BadInputException("Take one step at a time."),
                };
                return Gateway.AskAsync<Verification>(
                    $"{route}/{step?.Action ?? "verification"}",
                    step is null ? HttpMethod.Get : HttpMethod.Post,
                    step?.Body
                );
            },
            Print
        );
    }

    private static void Print(Verification verification)
    {
        Show.Heading($"{verification.Plant}, campaign {verification.Campaign}: {Show.Name(verification.Status)}");
        IEnumerable<string?> lines =
        [
            verification.Figures is ProjectResult figures
                ? $"{verification.SubmittedBy} submitted {Show.Number(figures.ReductionTonnesCo2e, 1)} t CO2e."
                : null,
            verification.Comments is null ? null : $"Comments: {verification.Comments}",
            .. verification.BlockingFindings.Select(one =>
                $"{one.Number}. [{(one.AcceptedBy is null ? "blocks" : $"accepted by {one.AcceptedBy}")}] {one.Finding.Campaign ?? "plant"} {one.Finding.Code}: {one.Finding.Message}"
            ),
            .. verification.Statements.Select(signed =>
                $"Statement {signed.Statement.Id}: {signed.Statement.TonnesCo2e:N0} t CO2e, {Show.Name(signed.Status)}, signed by {signed.Statement.VerifiedBy} on {Show.Time(signed.Statement.SignedAt)}"
            ),
        ];
        lines.OfType<string>().ToList().ForEach(Show.Line);
    }
}
