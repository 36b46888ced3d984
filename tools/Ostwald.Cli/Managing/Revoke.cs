using System.CommandLine;
using Ostwald.Cli.Commands;
using Ostwald.Cli.Server;
using Ostwald.Cli.Showing;
using Ostwald.Contracts.Statements;

namespace Ostwald.Cli.Managing;

internal static class Revoke
{
    private static readonly Argument<string> StatementArgument = new("STATEMENT")
    {
        Description = "The statement's id.",
    };

    private static readonly Option<string> ReasonOption = new("--reason")
    {
        Description = "Why. Buyers will read it.",
        Required = true,
    };

    public static Command Command()
    {
        var verb = new Verb(
            "revoke",
            "As a verifier: take a statement back, by restating it to zero.",
            "revoke my-plant my-plant~P1~1 --reason 'The flow meter was bypassed'"
        )
        {
            Common.Plant,
            StatementArgument,
            ReasonOption,
        };
        return verb.PrintsAsync(RunAsync, signed => Show.Line(Show.Statement(signed)));
    }

    private static Task<SignedStatement> RunAsync(ParseResult parsed) =>
        Gateway.AskAsync<SignedStatement>(
            Gateway.Path(
                $"plants/{parsed.GetValue(Common.Plant)}/statements/{parsed.GetValue(StatementArgument)}/revoke"
            ),
            HttpMethod.Post,
            new Revocation(parsed.GetRequiredValue(ReasonOption))
        );
}
