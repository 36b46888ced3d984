using Npgsql;
using Ostwald.Contracts.Json;
using Ostwald.Contracts.Messages;
using Ostwald.Contracts.Streams;
using Ostwald.ServiceDefaults.Hosting;
using Ostwald.ServiceDefaults.Store;

namespace Ostwald.ServiceDefaults.Feeds;

/// <summary>
/// What a service has received of the others' streams. It goes by stream and version: a message that it has
/// is ignored, and a gap is fetched from the owner. So repeats, reordering, a lost queue and an emptied table all heal.
/// </summary>
public sealed class Copies(NpgsqlDataSource source, Peers peers, FoldCache cache, Recalculations recalculations)
{
    public const string Schema = "create table if not exists copies (stream text, version bigint, hash text not null, message bytea not null, primary key (stream, version));"
        + "alter table copies alter message set storage external;";

    // A fixed number, so that asking for made-up plants takes no memory.
    private readonly TaskCompletionSource?[] changed = new TaskCompletionSource?[4096];

    /// <summary>Completes when this replica next stores a message of the plant, and now and then for another's.</summary>
    public Task Changed(string plant) => LazyInitializer.EnsureInitialized(ref SignalOf(plant), () => new(TaskCreationOptions.RunContinuationsAsynchronously)).Task;

    public async Task ReceiveAsync<TMessage>(TMessage message, CancellationToken cancel)
        where TMessage : IPublication
    {
        if (!await TryStoreAsync(message, cancel))
        {
            await CatchUpAsync<TMessage>(message.Position.Stream, cancel);
        }
    }

    public async Task CatchUpAsync<TMessage>(string stream, CancellationToken cancel)
        where TMessage : IPublication
    {
        // A message may fail to fit because another consumer moved the copy on meanwhile. If the copy has not moved, it never will fit.
        for (Position? tried = null; await HeadAsync(stream, cancel) is var head && head != tried; tried = head)
        {
            if (await peers.PublicationsAsync<TMessage>(head, cancel).AllAsync(async (message, _) => await TryStoreAsync(message, cancel), cancel))
            {
                return;
            }
        }

        throw new DivergedException(stream);
    }

    public async Task<Folded<TState>> ReadAsync<TMessage, TState>(Feed<TMessage, TState> feed, string plant, CancellationToken cancel)
        where TMessage : class, IPublication
    {
        var stream = StreamKinds.Name(feed.Kind, plant);
        var start = new Folded<TState>(feed.Empty, Position.Start(stream));
        var known = cache.Find<TState>($"copy:{stream}") ?? start;
        await using var connection = await source.OpenConnectionAsync(cancel);
        var rows = connection.QueryAsync(
            """
            select version, hash, case when version = $2 and hash = $3 then null else message end from copies
            where stream = $1 and version >= (select coalesce(max(version), 0) from copies where stream = $1 and version = $2 and hash = $3) order by version
            """,
            row => (Position: new Position(stream, row.GetInt64(0), row.GetString(1)), Json: row.IsDBNull(2) ? null : row.GetFieldValue<byte[]>(2)),
            cancel,
            stream,
            known.Position.Version,
            known.Position.Hash);
        var folded = start;
        await foreach (var (position, json) in rows)
        {
            folded = json is null ? known : new Folded<TState>(feed.Apply(folded.State, OstwaldJson.Read<TMessage>(json)), position, folded.Bytes + json.Length);
        }

        return cache.Keep($"copy:{stream}", folded);
    }

    /// <summary>Asks the owner first, for a decision that must see every write already acknowledged.</summary>
    public async Task<Folded<TState>> ReadCurrentAsync<TMessage, TState>(Feed<TMessage, TState> feed, string plant, CancellationToken cancel)
        where TMessage : class, IPublication
    {
        await feed.CatchUpAsync(this, plant, cancel);
        return await ReadAsync(feed, plant, cancel);
    }

    public async Task<IReadOnlyList<Position>> HeadsAsync(string kind, CancellationToken cancel)
    {
        await using var connection = await source.OpenConnectionAsync(cancel);
        return await connection.QueryAsync(
            "select distinct on (stream) stream, version, hash from copies where starts_with(stream, $1) order by stream desc, version desc",
            row => new Position(row.GetString(0), row.GetInt64(1), row.GetString(2)),
            cancel,
            StreamKinds.Name(kind, "")).ToListAsync(cancel);
    }

    /// <summary>Copies are never the record, so they may all be dropped. The next sweep fetches them again.</summary>
    public async Task ClearAsync(CancellationToken cancel)
    {
        await using var connection = await source.OpenConnectionAsync(cancel);
        await connection.ExecuteAsync("delete from copies", cancel);
    }

    private static async Task<Position> HeadAsync(NpgsqlConnection connection, string stream, CancellationToken cancel) =>
        await connection.QueryAsync("select version, hash from copies where stream = $1 order by version desc limit 1", row => new Position(stream, row.GetInt64(0), row.GetString(1)), cancel, stream).FirstOrDefaultAsync(cancel)
        ?? Position.Start(stream);

    private async Task<Position> HeadAsync(string stream, CancellationToken cancel)
    {
        await using var connection = await source.OpenConnectionAsync(cancel);
        return await HeadAsync(connection, stream, cancel);
    }

    private ref TaskCompletionSource? SignalOf(string plant) => ref changed[(uint)plant.GetHashCode(StringComparison.Ordinal) % changed.Length];

    // False when the message does not follow on what is held.
    private async Task<bool> TryStoreAsync<TMessage>(TMessage message, CancellationToken cancel)
        where TMessage : IPublication
    {
        var (stream, version, hash) = message.Position;
        await using var connection = await source.OpenConnectionAsync(cancel);
        await using var transaction = await connection.BeginTransactionAsync(cancel);
        await connection.LockAsync($"copy:{stream}", cancel);
        var head = await HeadAsync(connection, stream, cancel);
        if (version <= head.Version || (message.After is { } after && after != head))
        {
            return version <= head.Version;
        }

        // A copy that a crash loses is fetched again, so its commit need not wait for the disk.
        await connection.ExecuteAsync(
            "with replaced as (delete from copies where stream = $1 and $4) insert into copies select $1, $2, $3, $5 from set_config('synchronous_commit', 'off', true)",
            cancel,
            stream,
            version,
            hash,
            message.After is null,
            OstwaldJson.Write(message));
        await transaction.CommitAsync(cancel);
        Interlocked.Exchange(ref SignalOf(StreamKinds.PlantOf(stream)), new(TaskCreationOptions.RunContinuationsAsynchronously))?.SetResult();
        recalculations.Mark(StreamKinds.PlantOf(stream));
        return true;
    }
}

public sealed class DivergedException(string stream) : Exception($"The copy of {stream} is not part of its owner's history. Was a database restored to an earlier point?");
