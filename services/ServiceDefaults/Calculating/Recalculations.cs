using System.Collections.Concurrent;
using System.Diagnostics;
using System.Threading.Channels;
using Ostwald.Contracts.Streams;
using Ostwald.ServiceDefaults.Hosting;
using Ostwald.ServiceDefaults.Http;

namespace Ostwald.ServiceDefaults.Calculating;

/// <summary>
/// Recalculates each changed plant once per burst. The queue holds a plant at most once, and a failure holds up no
/// other.
/// </summary>
public sealed class Recalculations(IServiceProvider services, ILogger<Recalculations> logger) : BackgroundService
{
    // More than there are cores, so that their queries can go together.
    private const int Workers = 8;

    private static readonly TimeSpan Burst = TimeSpan.FromMilliseconds(40);
    private static readonly TimeSpan LongestRetry = TimeSpan.FromSeconds(30);

    // By plant, the trace of the change that put it in the queue.
    private readonly ConcurrentDictionary<string, ActivityContext> waiting = new();
    private readonly ConcurrentDictionary<string, Position> seen = new();
    private readonly Channel<Turn> queue = Channel.CreateUnbounded<Turn>();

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

    private static Activity? Trace(string plant, ActivityContext cause)
    {
        if (cause == default)
        {
            return null;
        }

        var activity = Telemetry.Source.StartActivity("recalculate", ActivityKind.Internal, cause);
        return activity?.SetTag("ostwald.plant", plant);
    }

    private void Mark(string plant, ActivityContext cause, int failures)
    {
        if (plant != StreamKinds.AllPlants && waiting.TryAdd(plant, cause))
        {
            queue.Writer.TryWrite(new Turn(plant, Stopwatch.GetTimestamp(), failures));
        }
    }

    private async Task WorkAsync(CancellationToken stopping)
    {
        var recalculation = services.GetService<IRecalculation>();
        await foreach (var turn in queue.Reader.ReadAllAsync(stopping))
        {
            var restOfBurst = Burst - Stopwatch.GetElapsedTime(turn.MarkedAt);
            if (restOfBurst > TimeSpan.Zero)
            {
                await Task.Delay(restOfBurst, stopping);
            }

            waiting.TryRemove(turn.Plant, out var cause);
            if (recalculation is not null)
            {
                await RunAsync(recalculation, turn, cause, stopping);
            }
        }
    }

    private async Task RunAsync(
        IRecalculation recalculation,
        Turn turn,
        ActivityContext cause,
        CancellationToken stopping
    )
    {
        using var activity = Trace(turn.Plant, cause);
        try
        {
            await recalculation.RunAsync(turn.Plant, stopping);
        }
        catch (Exception fault) when (!stopping.IsCancellationRequested)
        {
            logger.LogFailure(fault, $"Recalculating {turn.Plant}");

            // An outage is not the plant's fault, so its turn comes again as soon as it may.
            var failures = Problems.IsOutage(fault) ? 0 : turn.Failures + 1;
            _ = RetryAsync(turn.Plant, cause, failures, stopping);
        }
    }

    private async Task RetryAsync(string plant, ActivityContext cause, int failures, CancellationToken stopping)
    {
        var pause = TimeSpan.FromSeconds(Math.Min(Math.Pow(2, failures), LongestRetry.TotalSeconds));
        await Task.Delay(pause, stopping).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        Mark(plant, cause, failures);
    }

    private sealed record Turn(string Plant, long MarkedAt, int Failures);
}
