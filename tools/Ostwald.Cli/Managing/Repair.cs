using System.CommandLine;
using Ostwald.Cli.Commands;
using Ostwald.Cli.Server;
using Ostwald.Cli.Showing;
using Ostwald.Contracts.Operating;

namespace Ostwald.Cli.Managing;

/// <summary>The commands that repair what <c>status</c> reports.</summary>
internal static class Repair
{
    private static readonly Argument<string?> ServiceArgument = new("SERVICE")
    {
        Description = "The default is all five.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    private static readonly Option<bool> DiscardOption = new("--discard")
    {
        Description = "Drop them. Nothing is lost: each service fetches what it lacks from the owner.",
    };

    private static readonly Option<bool> ForceOption = new("--force")
    {
        Description = "Even where a copy is the evidence that its owner has lost events.",
    };

    public static Command RetryCommand()
    {
        var verb = new Verb("retry", "Deliver dead-lettered messages again.", "retry", "retry Calibration --discard")
        {
            ServiceArgument,
            DiscardOption,
        };
        return verb.PrintsAsync(RetryAsync, counts => Print("Messages", counts));
    }

    public static Command RebuildCommand()
    {
        var verb = new Verb(
            "rebuild",
            "Drop read models, and fetch them again from the services that own the events.",
            "rebuild Reporting"
        )
        {
            ServiceArgument,
            ForceOption,
        };
        return verb.PrintsAsync(RebuildAsync, counts => Print("Streams", counts));
    }

    private static Task<List<Mended>> RetryAsync(ParseResult parsed)
    {
        var service = parsed.GetValue(ServiceArgument);
        var path = Gateway.Path($"system/retry", ("service", service), ("discard", parsed.GetValue(DiscardOption)));
        return Gateway.AskAsync<List<Mended>>(path, HttpMethod.Post);
    }

    private static Task<List<Mended>> RebuildAsync(ParseResult parsed)
    {
        var service = parsed.GetValue(ServiceArgument);
        var path = Gateway.Path($"system/rebuild", ("service", service), ("force", parsed.GetValue(ForceOption)));
        return Gateway.AskAsync<List<Mended>>(path, HttpMethod.Post);
    }

    private static void Print(string countTitle, List<Mended> counts)
    {
        var rows = counts.Select(mended => new[] { mended.Service, Show.Number(mended.Count) });
        Show.Table(["Service", $">{countTitle}"], rows);
    }
}
