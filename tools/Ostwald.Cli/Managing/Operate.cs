using System.CommandLine;
using Ostwald.Cli.Server;
using Ostwald.Cli.Showing;
using Ostwald.Contracts.Operating;

namespace Ostwald.Cli.Managing;

internal static class Operate
{
    public static Command Status() =>
        new Verb(
            "status",
            "Show each service's lag, dead letters and lost history. It exits with 1 if something needs attention.",
            "status"
        ).PrintsAsync(_ => Gateway.AskAsync<SystemStatus>("system"), Print, status => status.Healthy);

    public static Command Retry() =>
        Mend(
            new Verb("retry", "Deliver dead-lettered messages again.", "retry", "retry Calibration --discard"),
            new Option<bool>("--discard")
            {
                Description = "Drop them. Nothing is lost: each service fetches what it lacks from the owner.",
            },
            "Messages"
        );

    public static Command Rebuild() =>
        Mend(
            new Verb(
                "rebuild",
                "Drop read models, and fetch them again from the services that own the events.",
                "rebuild Reporting"
            ),
            new Option<bool>("--force")
            {
                Description = "Even where a copy is the evidence that its owner has lost events.",
            },
            "Streams"
        );

    private static Verb Mend(Verb verb, Option<bool> flag, string counted)
    {
        var service = new Argument<string?>("SERVICE")
        {
            Description = "The default is all five.",
            Arity = ArgumentArity.ZeroOrOne,
        };
        verb.Add(service);
        verb.Add(flag);
        return verb.PrintsAsync(
            parsed =>
                Gateway.AskAsync<List<Mended>>(
                    Gateway.Path(
                        $"system/{verb.Name}",
                        ("service", parsed.GetValue(service)),
                        (flag.Name.TrimStart('-'), parsed.GetValue(flag))
                    ),
                    HttpMethod.Post
                ),
            mended =>
                Show.Table(
                    ["Service", $">{counted}"],
                    mended.Select(one => new[] { one.Service, Show.Number(one.Count) })
                )
        );
    }

    private static void Print(SystemStatus status)
    {
        Show.Table(
            ["Service", "State", ">To publish", ">To receive", ">To recalculate", ">Dead letters"],
            status.Services.Select(one =>
                new[]
                {
                    one.Service,
                    !one.Reachable ? "down"
                    : one.BrokerConnected ? "up"
                    : "no broker",
                    Show.Number(one.DaemonLag),
                    Show.Number(one.ConsumerLag),
                    Show.Number(one.RecalculationsWaiting),
                    Show.Number(one.DeadLetters),
                }
            )
        );
        foreach (var stream in status.Services.SelectMany(one => one.Diverged).Distinct())
        {
            Show.Line(
                $"FAILED  The owner of {stream} has lost events that it published. Was its database restored to an earlier point?"
            );
        }

        Show.Line(status.Healthy ? "Healthy." : "Needs attention.");
    }
}
