using System.Text.Json.Nodes;
using Ostwald.Contracts.Operating;
using Ostwald.Contracts.Streams;
using Ostwald.Faults.Injecting;
using Ostwald.Faults.Loading;
using Ostwald.LocalSystem;
using Ostwald.LocalSystem.Processes;

namespace Ostwald.Faults;

/// <summary>What must hold once the faults stop.</summary>
internal static class Outcome
{
    /// <summary>The sweep alone would make results right, so this also asks that publishing and consuming have resumed.</summary>
    public static async Task SettleAsync(Client client, List<PlantLoad> plants, CancellationToken cancel)
    {
        foreach (var plant in plants)
        {
            await Programs.UntilAsync(
                async () => !(bool)(await ResultAsync(client, plant, cancel))["behind"]!,
                () => $"the result of {plant.Id}.",
                cancel
            );
        }

        foreach (var service in Installation.Services)
        {
            ServiceStatus? status = null;
            await Programs.UntilAsync(
                async () =>
                    (status = await client.StatusAsync(service, cancel))
                        is { BrokerConnected: true, DaemonLag: 0, ConsumerLag: 0, Diverged: [] },
                () => $"{service} to settle: {status}",
                cancel
            );
        }
    }

    public static async Task CheckAsync(
        Cluster cluster,
        Client client,
        List<PlantLoad> plants,
        Tally tally,
        CancellationToken cancel
    )
    {
        foreach (var plant in plants)
        {
            var events = new List<StoredEvent>();
            foreach (var kind in StreamKinds.Entered)
            {
                events.AddRange(await client.EventsAsync(plant.Id, kind, cancel));
            }

            tally.Require(
                !plant.Acknowledged.Except(events.Select(stored => stored.ToPosition())).Any(),
                $"{plant.Id}: a position that was acknowledged is not in the record."
            );
            foreach (
                var (type, sent) in plant
                    .Expected.GroupBy(write => write.EventType, write => write.Key)
                    .Select(group => (group.Key, group))
            )
            {
                var stored = events.Where(one => one.Type == type).Select(Write.KeyOf);
                tally.Require(
                    sent.Order(StringComparer.Ordinal).SequenceEqual(stored.Order(StringComparer.Ordinal)),
                    $"{plant.Id}: the {type} events are not the {sent.Count()} that were sent, once each."
                );
            }

            var result = await ResultAsync(client, plant, cancel);
            Array.ForEach(["inputs", "behind"], name => result.Remove(name));
            var calculated = JsonNode.Parse(
                await Programs.RunAsync(
                    Programs.Dotnet("Ostwald.Cli", "calculate", plant.Folder, "--json"),
                    null,
                    cancel
                )
            );
            tally.Require(
                JsonNode.DeepEquals(calculated, result),
                $"{plant.Id}: the result differs from 'ostwald calculate {plant.Folder}'."
            );
            tally.Require(
                (double?)result["campaigns"]!.AsArray()[^1]!["reductionTonnesCo2e"] > 0,
                $"{plant.Id}: there is no reduction to compare."
            );
        }

        var audit = await Programs.TryAsync(
            Programs.Dotnet("Ostwald.Cli", "audit", "--deep"),
            cluster.System.ClientEnvironment,
            cancel
        );
        Console.Write($"\nostwald audit --deep: {audit.Output}");
        tally.Require(audit.ExitCode == 0, $"The audit is not clean. {audit.Error}");
        foreach (var replica in cluster.Replicas.Values.Where(replica => !replica.IsRunning))
        {
            tally.Fail($"{replica.Name} ended by itself.");
        }
    }

    private static Task<JsonObject> ResultAsync(Client client, PlantLoad plant, CancellationToken cancel) =>
        client.SendAsync<JsonObject>(HttpMethod.Get, $"plants/{plant.Id}/results?wait=5", null, cancel);
}
