using System.CommandLine;
using Ostwald.Cli.Commands;
using Ostwald.Cli.Server;
using Ostwald.Cli.Showing;
using Ostwald.Contracts.Operating;

namespace Ostwald.Cli.Managing;

internal static class Status
{
    public static Command Command()
    {
        var verb = new Verb(
            "status",
            "Show each service's lag, dead letters and lost history. It exits with 1 if something needs attention.",
            "status"
        );
        return verb.PrintsAsync(_ => Gateway.AskAsync<SystemStatus>("system"), Print, passes: status => status.Healthy);
    }

    private static void Print(SystemStatus status)
    {
        Show.Table(
            ["Service", "State", ">To publish", ">To receive", ">To recalculate", ">Dead letters"],
            status.Services.Select(Row)
        );
        foreach (var stream in status.Services.SelectMany(service => service.Diverged).Distinct())
        {
            Show.Line(
                $"FAILED  The owner of {stream} has lost events that it published. "
                    + "Was its database restored to an earlier point?"
            );
        }

        Show.Line(status.Healthy ? "Healthy." : "Needs attention.");
    }

    private static string[] Row(ServiceStatus service) =>
        [
            service.Service,
            StateOf(service),
            Show.Number(service.DaemonLag),
            Show.Number(service.ConsumerLag),
            Show.Number(service.RecalculationsWaiting),
            Show.Number(service.DeadLetters),
        ];

    private static string StateOf(ServiceStatus service) =>
        service switch
        {
            { Reachable: false } => "down",
            { BrokerConnected: true } => "up",
            _ => "no broker",
        };
}
