using System.Diagnostics;
using Ostwald.Faults.Injecting;
using Ostwald.Faults.Loading;

namespace Ostwald.Faults;

/// <summary>Each fault first lets every plant send a few writes, and then strikes while they are on their way.</summary>
internal static class Trial
{
    private const int FaultsAtOnce = 4;
    private const int LookAhead = 12;

    public static async Task RunAsync(
        string folder,
        int seed,
        int faultCount,
        int plantCount,
        Tally tally,
        CancellationToken cancel
    )
    {
        await using var cluster = await Cluster.StartAsync(folder, cancel);
        using var client = new Client(cluster.System, tally);
        var plants = Enumerable
            .Range(1, plantCount)
            .Select(number => new PlantLoad(folder, number, seed, faultCount, client))
            .ToList();
        await Task.WhenAll(plants.Select(plant => plant.RegisterAsync(cancel)));

        var (injector, started) = (new Injector(cluster, client, plants[0].Id, tally), Stopwatch.GetTimestamp());
        var striking = new Dictionary<string, Task>();
        var pending = Fault.Schedule(seed).Take(faultCount).ToList();
        for (var index = 0; index < faultCount; index++)
        {
            var fault = await TakeNextAsync(pending, striking);

            // Writers that are far behind would meet the next faults only as refusals.
            await Task.WhenAll(plants.Select(plant => plant.CatchUpAsync()));
            plants.ForEach(plant => plant.SendShare(index, cancel));
            await Task.Delay(fault.After, cancel);
            Console.WriteLine(
                $"{Stopwatch.GetElapsedTime(started).TotalSeconds, 6:F1} s  {index + 1, 4}  {fault.Kind} {fault.Target}"
            );
            striking[fault.Target] = injector.InjectAsync(fault, cancel);
        }

        await Task.WhenAll(striking.Values);
        tally.Longest("all the faults", started);
        started = Stopwatch.GetTimestamp();
        await Task.WhenAll(plants.Select(plant => plant.Sent));
        await Outcome.SettleAsync(client, plants, cancel);
        tally.Longest("settling after the last fault", started);
        await Outcome.CheckAsync(cluster, client, plants, tally, cancel);
    }

    // A fault whose target is still recovering lets those just behind it go first.
    private static async Task<Fault> TakeNextAsync(List<Fault> pending, Dictionary<string, Task> striking)
    {
        while (true)
        {
            foreach (var (target, task) in striking.Where(fault => fault.Value.IsCompleted).ToList())
            {
                await task;
                striking.Remove(target);
            }

            if (
                striking.Count < FaultsAtOnce
                && pending.Take(LookAhead).FirstOrDefault(fault => !striking.ContainsKey(fault.Target)) is { } next
            )
            {
                pending.Remove(next);
                return next;
            }

            await Task.WhenAny(striking.Values);
        }
    }
}
