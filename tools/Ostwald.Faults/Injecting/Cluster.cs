using Npgsql;
using Ostwald.LocalSystem;
using Ostwald.LocalSystem.Processes;

namespace Ostwald.Faults.Injecting;

/// <summary>Two replicas of each program. Every connection to a program or a server goes through a relay.</summary>
internal sealed class Cluster(Installation system) : IAsyncDisposable
{
    private const int ReplicasStartedAtOnce = 4;

    public static IReadOnlyList<string> ProgramNames { get; } = [.. Installation.Services, Installation.Gateway];

    public Installation System => system;

    public Dictionary<string, Child> Replicas { get; } = [];

    /// <summary>By the program or server that they lead to.</summary>
    public Dictionary<string, Relay[]> Relays { get; } = [];

    public static async Task<Cluster> StartAsync(string folder, CancellationToken cancel)
    {
        var servers = await Installation.StartAsync(new InstallationOptions(folder) { ServersOnly = true }, cancel);
        var cluster = new Cluster(servers);
        try
        {
            cluster.CreateRelaysAndReplicas();
            foreach (var batch in cluster.Replicas.Values.Chunk(ReplicasStartedAtOnce))
            {
                await Task.WhenAll(batch.Select(replica => replica.EnsureReadyAsync(cancel)));
            }

            return cluster;
        }
        catch
        {
            await cluster.DisposeAsync();
            throw;
        }
    }

    public async ValueTask DisposeAsync()
    {
        await Task.WhenAll(Replicas.Values.Select(replica => replica.StopAsync(Signal.Kill)));
        foreach (var relay in Relays.Values.SelectMany(relays => relays))
        {
            relay.Dispose();
        }

        await system.DisposeAsync();
    }

    private void CreateRelaysAndReplicas()
    {
        var postgresPort = new NpgsqlConnectionStringBuilder(system.Databases.ForService("Reporting")).Port;
        var postgres = new Relay(Ports.Next(), postgresPort);
        var broker = new Relay(Ports.Next(), new Uri(system.BrokerUrl).Port);
        Relays["postgres"] = [postgres];
        Relays["rabbitmq"] = [broker];

        // A program's usual address is that of its relays, and its replicas listen behind them.
        foreach (var (program, address) in system.Addresses)
        {
            var first = Endpoints.OnFreePorts();
            var second = Endpoints.OnFreePorts();
            Relays[program] =
            [
                new Relay(address.Http, first.Http, second.Http),
                new Relay(address.Grpc, first.Grpc, second.Grpc),
            ];

            var settings = program == Installation.Gateway ? [] : ConnectionsThrough(postgres, broker, program);
            Replicas[$"{program}-1"] = system.Program(program, $"{program}-1", first, settings);
            Replicas[$"{program}-2"] = system.Program(program, $"{program}-2", second, settings);
        }
    }

    private Dictionary<string, string?> ConnectionsThrough(Relay postgres, Relay broker, string service) =>
        new()
        {
            ["ConnectionStrings__Database"] = $"{system.Databases.ForService(service)};Port={postgres.Port}",
            ["ConnectionStrings__Broker"] = new UriBuilder(system.BrokerUrl) { Port = broker.Port }.ToString(),
        };
}
