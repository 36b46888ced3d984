namespace Ostwald.ServiceDefaults.Feeds;

/// <summary>Wakes the requests that wait in this replica for something of a plant.</summary>
public sealed class PlantSignals
{
    // Plants share a fixed number of signals, so that asking for made-up plants takes no memory.
    private readonly TaskCompletionSource?[] signals = new TaskCompletionSource?[4096];

    /// <summary>Completes at the plant's next <see cref="Raise"/>, and now and then at another's.</summary>
    public Task NextAsync(string plant) => LazyInitializer.EnsureInitialized(ref SignalOf(plant), NewSignal).Task;

    public void Raise(string plant) => Interlocked.Exchange(ref SignalOf(plant), NewSignal())?.SetResult();

    private static TaskCompletionSource NewSignal() => new(TaskCreationOptions.RunContinuationsAsynchronously);

    private ref TaskCompletionSource? SignalOf(string plant) =>
        ref signals[(uint)plant.GetHashCode(StringComparison.Ordinal) % signals.Length];
}
