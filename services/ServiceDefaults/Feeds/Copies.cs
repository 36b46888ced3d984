using Npgsql;
using Ostwald.Contracts.Json;
using Ostwald.Contracts.Messages;
using Ostwald.Contracts.Streams;
using Ostwald.Events;
using Ostwald.ServiceDefaults.Hosting;
using Ostwald.ServiceDefaults.Store;

namespace Ostwald.ServiceDefaults.Feeds;

/// <summary>
/// What a service has received of the others' streams. It goes by stream and version: a message that it has
/// is ignored, and a gap is fetched from the owner. So repeats, reordering, a lost queue and an emptied table all heal.
/// </summary>
public sealed class Copies(NpgsqlDataSource source, Peers peers, FoldCache cache, Recalculations recalculations)
{
    public const string Schema =
        "create table if not exists copies (stream text, version bigint, hash text not null, message bytea not null, primary key (stream, version));"
        + "alter table copies alter message set storage external;";

    // A fixed number, so that asking for made-up plants takes no memory.
    private readonly TaskCompletionSource?[] changed = new TaskCompletionSource?[4096];

    /// <summary>
    /// Completes when this replica next stores a message of the plant, and now and then for another's.
    /// </summary>
    public Task Changed(string plant) =>
        LazyInitializer
            .EnsureInitialized(ref SignalOf(plant), () => new(TaskCreationOptions.RunContinuationsAsynchronously))
            .Task;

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
        // A message may fail to fit because another consumer moved the copy on meanwhile. If the copy has not moved, it
        // never will fit.
        for (Position? tried = null; await HeadAsync(stream, cancel) is var head && head != tried; tried = head)
        {
            if (
                await peers
                    .PublicationsAsync<TMessage>(head, cancel)
                    .AllAsync(async (message, _) => await TryStoreAsync(message, cancel), cancel)
            )
            {
                return;
            }
        }

        throw new DivergedException(stream);
    }

    public async Task<Folded<TState>> ReadAsync<TMessage, TState>(
        Feed<TMessage, TState> feed,
        string plant,
        CancellationToken cancel
    )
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
            row =>
                (
                    Position: new Position(stream, row.GetInt64(0), row.GetString(1)),
                    Json: row.IsDBNull(2) ? null : row.GetFieldValue<byte[]>(2)
                ),
            cancel,
            stream,
            known.Position.Version,
            known.Position.Hash
        );
        var folded = start;
        await foreach (var (position, json) in rows)
        {
            folded = json is null
                ? known
                : new Folded<TState>(
                    feed.Apply(folded.State, OstwaldJson.Read<TMessage>(json)),
                    position,
                    folded.Bytes + json.Length
                );
        }

        return cache.Keep($"copy:{stream}", folded);
    }

    /// <summary>Asks the owner first, for a decision that must see every write already acknowledged.</summary>
    public async Task<Folded<TState>> ReadCurrentAsync<TMessage, TState>(
        Feed<TMessage, TState> feed,
        string plant,
        CancellationToken cancel
    )
        where TMessage : class, IPublication
    {
        await CatchUpAsync<TMessage>(StreamKinds.Name(feed.Kind, plant), cancel);
        return await ReadAsync(feed, plant, cancel);
    }

    public async Task<IReadOnlyList<Position>> HeadsAsync(string kind, CancellationToken cancel)
    {
        await using var connection = await source.OpenConnectionAsync(cancel);
        return await connection
            .QueryAsync(
                "select distinct on (stream) stream, version, hash from copies where starts_with(stream, $1) order by stream desc, version desc",
                row => new Position(row.GetString(0), row.GetInt64(1), row.GetString(2)),
                cancel,
                StreamKinds.Name(kind, "")
            )
            .ToListAsync(cancel);
    }

    /// <summary>Copies are never the record, so they may all be dropped. The next sweep fetches them again.</summary>
    public async Task ClearAsync(CancellationToken cancel)
    {
        await using var connection = await source.OpenConnectionAsync(cancel);
        await connection.ExecuteAsync("delete from copies", cancel);
    }

    private async Task<Position> HeadAsync(string stream, CancellationToken cancel)
    {
        await using var connection = await source.OpenConnectionAsync(cancel);
        var heads = connection.QueryAsync(
            "select version, hash from copies where stream = $1 order by version desc limit 1",
            row => new Position(stream, row.GetInt64(0), row.GetString(1)),
            cancel,
            stream
        );
        return await heads.FirstOrDefaultAsync(cancel) ?? Position.Start(stream);
    }

    private ref TaskCompletionSource? SignalOf(string plant) =>
        ref changed[(uint)plant.GetHashCode(StringComparison.Ordinal) % changed.Length];

    // False when the message does not follow on what is held.
    private async Task<bool> TryStoreAsync<TMessage>(TMessage message, CancellationToken cancel)
        where TMessage : IPublication
    {
        var (isHeld, isStored) = await StoreAsync(message.Position, message.After, OstwaldJson.Write(message), cancel);
        if (isStored)
        {
            Interlocked
                .Exchange(
                    ref SignalOf(StreamKinds.PlantOf(message.Position.Stream)),
                    new(TaskCreationOptions.RunContinuationsAsynchronously)
                )
                ?.SetResult();
            recalculations.Mark(message.Position);
        }

        return isHeld || isStored;
    }

    // One transaction in one round trip. A message that follows nothing replaces the copy. What a crash loses is
    // fetched again, so the commit need not wait for the disk.
    private async Task<(bool IsHeld, bool IsStored)> StoreAsync(
        Position position,
        Position? after,
        byte[] json,
        CancellationToken cancel
    )
    {
        await using var batch = source.CreateBatch();
        batch.Add(
            "select pg_advisory_xact_lock(hashtextextended($1, 0)), set_config('synchronous_commit', 'off', true)",
            $"copy:{position.Stream}"
        );
        batch.Add(
            """
            with head as (select coalesce(max(version), 0) as held from copies where stream = $1),
            verdict as (select $2 <= held as known, $2 > held and ($4 or ($5 = held and $6 = coalesce((select hash from copies where stream = $1 and version = held), ''))) as fits from head),
            replaced as (delete from copies where stream = $1 and $4 and (select fits from verdict)),
            added as (insert into copies select $1, $2, $3, $7 from verdict where fits)
            select known, fits from verdict
            """,
            position.Stream,
            position.Version,
            position.Hash,
            after is null,
            after?.Version ?? 0,
            after?.Hash ?? "",
            json
        );
        await using var reader = await batch.ExecuteReaderAsync(cancel);
        await reader.NextResultAsync(cancel);
        await reader.ReadAsync(cancel);
        var verdict = (reader.GetBoolean(0), reader.GetBoolean(1));

        // The commit's own failure surfaces only here.
        await reader.NextResultAsync(cancel);
        return verdict;
    }
}

public sealed class DivergedException(string stream)
    : Exception(
        $"The copy of {stream} is not part of its owner's history. Was a database restored to an earlier point?"
    );
