using System.Diagnostics;
using System.Net;
using Ostwald.Faults.Loading;
using Ostwald.LocalSystem.Processes;

namespace Ostwald.Faults.Injecting;

/// <summary>Causes a fault, and starts again what it killed, as an orchestrator would.</summary>
internal sealed class Injector(Cluster cluster, Client client, string plant, Tally tally)
{
    public async Task InjectAsync(Fault fault, CancellationToken cancel)
    {
        var injecting = fault.Kind switch
        {
            FaultKind.KillReplica => RestartAsync(cluster.Replicas[fault.Target], Signal.Kill, cancel),
            FaultKind.TerminateReplica => RestartAsync(cluster.Replicas[fault.Target], Signal.Terminate, cancel),
            FaultKind.KillPostgres or FaultKind.KillBroker or FaultKind.WipeBroker => CrashAsync(fault, cancel),
            FaultKind.CutConnections => CutAsync(fault, cancel),
            _ => new MessageFaults(cluster.System.Queues, plant, tally).InjectAsync(fault, cancel),
        };
        await injecting;
        tally.Count($"faults: {fault.Kind}");
    }

    private async Task RestartAsync(Child replica, Signal signal, CancellationToken cancel)
    {
        tally.Require(replica.IsRunning, $"{replica.Name} ended by itself.");
        await replica.StopAsync(signal);
        await replica.EnsureReadyAsync(cancel);
    }

    private async Task CrashAsync(Fault fault, CancellationToken cancel)
    {
        var server = cluster.System[fault.Target];
        using (var process = Process.GetProcessById(server.ProcessId))
        {
            process.Kill(entireProcessTree: true);
        }

        await server.StopAsync(Signal.Kill);
        if (fault.Kind == FaultKind.KillPostgres)
        {
            await CheckAnswerWithoutPostgresAsync(cancel);
        }
        else if (fault.Kind == FaultKind.WipeBroker)
        {
            Directory.Delete(cluster.System.Rabbit!.DataFolder, recursive: true);
        }

        await Task.Delay(fault.Duration, cancel);
        await server.EnsureReadyAsync(cancel);
    }

    private async Task CheckAnswerWithoutPostgresAsync(CancellationToken cancel)
    {
        var started = Stopwatch.GetTimestamp();
        var (status, _) = await client.SendOnceAsync(HttpMethod.Get, $"plants/{plant}", body: null, cancel);
        tally.KeepLongest("slowest answer with PostgreSQL down", started);
        tally.Require(
            status is null or HttpStatusCode.ServiceUnavailable,
            $"With PostgreSQL down, the answer was {status}."
        );
    }

    private async Task CutAsync(Fault fault, CancellationToken cancel)
    {
        var relays = cluster.Relays[fault.Target];
        foreach (var relay in relays)
        {
            relay.Cut();
        }

        await Task.Delay(fault.Duration, cancel);
        foreach (var relay in relays)
        {
            relay.Restore();
        }
    }
}
