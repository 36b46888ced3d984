using System.Collections.Concurrent;
using System.Diagnostics;
using System.Threading.Channels;
using Ostwald.Contracts.Streams;
using Ostwald.ServiceDefaults.Hosting;

namespace Ostwald.ServiceDefaults.Feeds;

/// <summary>
/// Brings a service's derived stream up to its inputs. It does nothing if that is so already, or if they disagree for
/// now.
/// </summary>
public interface IRecalculation
{
    Task RunAsync(string plant, CancellationToken cancel);
}

/// <summary>
/// Recalculates each changed plant once per burst. The queue holds a plant at most once, and a failure holds up no
/// other.
/// </summary>
public sealed class Recalculations(IServiceProvider services, ILogger<Recalculations> logger) : BackgroundService
{
    private const int Workers = 2;

    private static readonly TimeSpan Burst = TimeSpan.FromMilliseconds(40);
    private static readonly TimeSpan LongestRetry = TimeSpan.FromSeconds(30);

    private readonly ConcurrentDictionary<string, ActivityContext> waiting = new();
    private readonly ConcurrentDictionary<string, Position> seen = new();
    private readonly Channel<(string Plant, long Marked, int Failures)> queue = Channel.CreateUnbounded<(
        string,
        long,
        int
    )>();

    public int Waiting => waiting.Count;

    public void Mark(string plant) => Mark(plant, Activity.Current?.Context ?? default, failures: 0);

    public void Mark(Position head)
    {
        seen[head.Stream] = head;
        Mark(StreamKinds.PlantOf(head.Stream));
    }

    /// <summary>Another replica may have stored a change, and died before it recalculated.</summary>
    public void MarkUnseen(IEnumerable<Position> heads)
    {
        foreach (var head in heads.Where(head => seen.GetValueOrDefault(head.Stream) != head))
        {
            Mark(head);
        }
    }

    protected override Task ExecuteAsync(CancellationToken stoppingToken) =>
        Task.WhenAll(Enumerable.Range(0, Workers).Select(_ => WorkAsync(stoppingToken)));

    private void Mark(string plant, ActivityContext cause, int failures)
    {
        if (plant != StreamKinds.AllPlants && waiting.TryAdd(plant, cause))
        {
            queue.Writer.TryWrite((plant, Stopwatch.GetTimestamp(), failures));
        }
    }

    private async Task WorkAsync(CancellationToken stopping)
    {
        var recalculation = services.GetService<IRecalculation>();
        await foreach (var (plant, marked, failures) in queue.Reader.ReadAllAsync(stopping))
        {
            await Task.Delay(
                TimeSpan.FromTicks(Math.Max(0, (Burst - Stopwatch.GetElapsedTime(marked)).Ticks)),
                stopping
            );
            waiting.TryRemove(plant, out var cause);
            using var activity =
                cause == default
                    ? null
                    : Telemetry
                        .Source.StartActivity("recalculate", ActivityKind.Internal, cause)
                        ?.SetTag("ostwald.plant", plant);
            try
            {
                await (recalculation?.RunAsync(plant, stopping) ?? Task.CompletedTask);
            }
            catch (Exception fault) when (!stopping.IsCancellationRequested)
            {
                logger.LogFailure(fault, $"Recalculating {plant}");
                _ = RetryAsync(plant, cause, Http.Problems.IsOutage(fault) ? 0 : failures + 1, stopping);
            }
        }
    }

    private async Task RetryAsync(string plant, ActivityContext cause, int failures, CancellationToken stopping)
    {
        await Task.Delay(TimeSpan.FromSeconds(Math.Min(Math.Pow(2, failures), LongestRetry.TotalSeconds)), stopping)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        Mark(plant, cause, failures);
    }
}
