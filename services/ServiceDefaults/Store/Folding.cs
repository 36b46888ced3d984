using Npgsql;
using Ostwald.Events.Snapshots;

namespace Ostwald.ServiceDefaults.Store;

/// <summary>What there is to fold: a stream of this service's, or its copy of another's.</summary>
/// <param name="Name">Unique among this service's streams and copies.</param>
/// <param name="FoldOnAsync">
/// Folds all that is newer onto a state. It gives null if that state's position is not in the stream, as after a
/// restore.
/// </param>
internal sealed record FoldSource<TState>(
    string Name,
    Folded<TState> Start,
    SnapshotFormat<TState>? Snapshot,
    Func<Folded<TState>, Task<Folded<TState>?>> FoldOnAsync
)
{
    public string Key => Folding.KeyOf(Name, Snapshot);
}

/// <summary>
/// Keeps each fold short, by starting it from the cache, else from a snapshot, and only else from the start.
/// </summary>
internal sealed class Folding(FoldCache cache, Snapshots snapshots)
{
    private const int StepsPerSnapshot = 32;
    private const long BytesPerSnapshot = 256 << 10;

    // Two releases with different formats each keep a snapshot of their own.
    public static string KeyOf<TState>(string name, SnapshotFormat<TState>? format) => $"{name} v{format?.Version}";

    public static bool IsSnapshotDue<TState>(Folded<TState> folded, SnapshotFormat<TState>? format) =>
        format is not null
        && (folded.StepsSinceSnapshot >= StepsPerSnapshot || folded.BytesSinceSnapshot >= BytesPerSnapshot);

    /// <summary>What was last folded. Its stream may have moved on, or no longer hold it.</summary>
    public Folded<TState>? FindCached<TState>(string key) => cache.Find<Folded<TState>>(key);

    /// <summary>Null if the stream does not fold even from its start.</summary>
    public async Task<Folded<TState>?> ReadAsync<TState>(
        NpgsqlConnection connection,
        FoldSource<TState> source,
        CancellationToken cancel
    )
    {
        var cached = cache.Find<Folded<TState>>(source.Key);
        var folded = await TryFoldOnAsync(source, cached)
            ?? await FromSnapshotAsync(connection, source, cancel)
            ?? await source.FoldOnAsync(source.Start);
        if (folded is not null && !ReferenceEquals(folded, cached))
        {
            Keep(source.Key, folded);
        }

        return folded;
    }

    public void Keep<TState>(string key, Folded<TState> folded)
    {
        // Otherwise asking for made-up plants would fill the cache.
        if (folded.Position.Version > 0)
        {
            cache.Keep(key, folded, folded.Bytes);
        }
    }

    /// <summary>Saves a snapshot, if enough has been folded since the last. Call it outside any transaction.</summary>
    /// <returns>The state as it was saved, or null if it was not.</returns>
    public async Task<Folded<TState>?> SaveIfDueAsync<TState>(
        NpgsqlConnection connection,
        FoldSource<TState> source,
        Folded<TState> folded,
        CancellationToken cancel
    )
    {
        if (source.Snapshot is null || !IsSnapshotDue(folded, source.Snapshot))
        {
            return null;
        }

        var saved = await snapshots.SaveAsync(connection, source.Key, folded, source.Snapshot, cancel);
        if (saved is null)
        {
            // Another replica was first, so the next read starts from its snapshot.
            cache.Forget(source.Key);
            return null;
        }

        Keep(source.Key, saved);
        return saved;
    }

    private static async Task<Folded<TState>?> TryFoldOnAsync<TState>(FoldSource<TState> source, Folded<TState>? known)
    {
        try
        {
            return known is null ? null : await source.FoldOnAsync(known);
        }
        catch (PageGoneException)
        {
            return null;
        }
    }

    private async Task<Folded<TState>?> FromSnapshotAsync<TState>(
        NpgsqlConnection connection,
        FoldSource<TState> source,
        CancellationToken cancel
    )
    {
        if (source.Snapshot is null)
        {
            return null;
        }

        var snapshot = await snapshots.ReadAsync(
            connection,
            source.Key,
            source.Start.Position.Stream,
            source.Snapshot,
            cancel
        );
        var folded = await TryFoldOnAsync(source, snapshot);
        if (snapshot is not null && folded is null)
        {
            await Snapshots.DropAsync(connection, source.Key, snapshot.Position, cancel);
        }

        return folded;
    }
}
