using System.Diagnostics;
using Ostwald.Contracts.Streams;
using Ostwald.Events;
using Ostwald.ServiceDefaults.Hosting;
using Ostwald.ServiceDefaults.Http;

namespace Ostwald.ServiceDefaults.Feeds;

/// <summary>Lets a reader wait until what it reads covers the writes that it knows of.</summary>
public static class Waiting
{
    // Another replica may be the one that receives the message, and then no signal comes.
    private static readonly TimeSpan LookAgainAfter = TimeSpan.FromSeconds(1);

    public static TimeSpan Usual { get; } = TimeSpan.FromSeconds(30);

    /// <summary>Returns the last thing read, whether or not it was enough.</summary>
    public static async Task<T> UntilAsync<T>(
        this Copies copies,
        string plant,
        Func<Task<T>> read,
        Func<T, bool> isEnough,
        TimeSpan within,
        CancellationToken cancel
    )
    {
        var started = Stopwatch.GetTimestamp();
        while (true)
        {
            // Taken before the read, so that a change during it is not missed.
            var changed = copies.Signals.NextAsync(plant);
            var value = await read();
            if (isEnough(value) || Stopwatch.GetElapsedTime(started) >= within)
            {
                return value;
            }

            await changed.WaitAsync(LookAgainAfter, cancel).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            cancel.ThrowIfCancellationRequested();
        }
    }

    /// <summary>Waits for something whose inputs cover every write acknowledged before this call.</summary>
    public static async Task<T> CurrentAsync<T>(
        this Copies copies,
        Peers peers,
        string plant,
        Func<Task<T?>> read,
        Func<T, IReadOnlyList<Position>?> inputsOf,
        CancellationToken cancel
    )
        where T : class
    {
        var wanted = await peers.EnteredAsync(plant, Usual, cancel);
        var last = await copies.UntilAsync(plant, read, IsCurrent, Usual, cancel);
        return IsCurrent(last) ? last! : throw NotYet(plant);

        bool IsCurrent(T? value) => value is not null && inputsOf(value).Covers(wanted);
    }

    public static NotReadyException NotYet(string plant) =>
        new($"The figures of {plant} do not cover its latest changes yet. Ask again.");
}
