using System.CommandLine;
using Ostwald.Cli.Commands;
using Ostwald.Cli.Server;
using Ostwald.Cli.Showing;
using Ostwald.Contracts.Streams;

namespace Ostwald.Cli.Managing;

internal static class Archive
{
    private static readonly Option<string> ReasonOption = new("--reason") { Description = "Why.", Required = true };
    private static readonly Option<bool> RestoreOption = new("--restore") { Description = "Bring it back." };

    public static Command Command()
    {
        var verb = new Verb(
            "archive",
            "Put away a plant that has no standing statement. Nothing of it is deleted.",
            "archive my-plant-copy --reason 'Registered twice'"
        )
        {
            Common.Plant,
            ReasonOption,
            RestoreOption,
        };
        return verb.PrintsAsync(RunAsync, (_, parsed) =>
            Show.Line(
                $"{parsed.GetValue(Common.Plant)} is {(parsed.GetValue(RestoreOption) ? "restored" : "archived")}."
            )
        );
    }

    private static Task<Receipt> RunAsync(ParseResult parsed) =>
        Gateway.AskAsync<Receipt>(
            Gateway.Path($"plants/{parsed.GetValue(Common.Plant)}/archive", ("reason", parsed.GetValue(ReasonOption))),
            parsed.GetValue(RestoreOption) ? HttpMethod.Delete : HttpMethod.Post
        );
}
