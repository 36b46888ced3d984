using Npgsql;
using Ostwald.LocalSystem;
using Ostwald.LocalSystem.Processes;

namespace Ostwald.Faults.Injecting;

/// <summary>Two replicas of each program, with a relay on every line between them, the servers and the caller.</summary>
internal sealed class Cluster(Installation system) : IAsyncDisposable
{
    public static IReadOnlyList<string> ProgramNames { get; } = [.. Installation.Services, Installation.Gateway];

    public Installation System => system;

    public Dictionary<string, Child> Replicas { get; } = [];

    /// <summary>By the program or server that they lead to.</summary>
    public Dictionary<string, Relay[]> Relays { get; } = [];

    public static async Task<Cluster> StartAsync(string folder, CancellationToken cancel)
    {
        var cluster = new Cluster(
            await Installation.StartAsync(new InstallationOptions(folder) { ServersOnly = true }, cancel)
        );
        try
        {
            cluster.Connect();
            foreach (var some in cluster.Replicas.Values.Chunk(4))
            {
                await Task.WhenAll(some.Select(replica => replica.EnsureReadyAsync(cancel)));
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
        Relays.Values.SelectMany(relays => relays).ToList().ForEach(relay => relay.Dispose());
        await system.DisposeAsync();
    }

    private void Connect()
    {
        var postgres = new Relay(
            Ports.Next(),
            new NpgsqlConnectionStringBuilder(system.Databases.ForService("Reporting")).Port
        );
        var broker = new Relay(Ports.Next(), new Uri(system.BrokerUrl).Port);
        (Relays["postgres"], Relays["rabbitmq"]) = ([postgres], [broker]);
        foreach (var (program, address) in system.Addresses)
        {
            Endpoints[] own = [new(Ports.Next(), Ports.Next()), new(Ports.Next(), Ports.Next())];
            Relays[program] =
            [
                new Relay(address.Http, own[0].Http, own[1].Http),
                new Relay(address.Grpc, own[0].Grpc, own[1].Grpc),
            ];
            Dictionary<string, string?> settings =
                program == Installation.Gateway
                    ? []
                    : new()
                    {
                        ["ConnectionStrings__Database"] =
                            $"{system.Databases.ForService(program)};Port={postgres.Port}",
                        ["ConnectionStrings__Broker"] = $"{new UriBuilder(system.BrokerUrl) { Port = broker.Port }}",
                    };
            foreach (var (index, endpoints) in own.Index())
            {
                Replicas[$"{program}-{index + 1}"] = system.Program(
                    program,
                    $"{program}-{index + 1}",
                    endpoints,
                    settings
                );
            }
        }
    }
}
