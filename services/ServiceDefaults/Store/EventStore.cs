using System.Diagnostics;
using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text.Json;
using Marten;
using Npgsql;
using Ostwald.Contracts.Json;
using Ostwald.Contracts.Streams;
using Ostwald.Events;
using static Ostwald.ServiceDefaults.Store.Sql;

namespace Ostwald.ServiceDefaults.Store;

/// <summary>Who writes, and why.</summary>
public sealed record Authorship(string Author, string? Reason = null)
{
    /// <summary>
    /// For events that the rules derive. No caller has this name, since a key's subject has no colon.
    /// </summary>
    public static Authorship Rules { get; } = new("ostwald:rules");
}

/// <summary>An event before its JSON is parsed. Marten's row headers hold the link.</summary>
public sealed record EventRow(long Version, string Type, byte[] Data, byte[] Link);

/// <summary>
/// Appends hash-linked events through Marten, and reads them back just as they are stored and hashed.
/// </summary>
public sealed class EventStore
{
    public const string TraceHeader = "traceparent";

    internal const string SelectNamedHeads = $"{SelectHeads} where id = any($1)";

    // The version is Marten's own count, so a stream whose last events were deleted shows no hash.
    private const string SelectHeads = """
        select id, version, coalesce(
            (select headers ->> 'hash' from mt_events
             where stream_id = streams.id and version = streams.version limit 1),
            '')
        from mt_streams streams
        """;

    private const string TimeFormat = "yyyy-MM-dd'T'HH:mm:ss.ffffff'Z'";

    private readonly IDocumentStore marten;
    private readonly NpgsqlDataSource source;
    private readonly Folding folding;
    private readonly TimeProvider time;

    internal EventStore(IDocumentStore marten, NpgsqlDataSource source, Folding folding, TimeProvider time)
    {
        this.marten = marten;
        this.source = source;
        this.folding = folding;
        this.time = time;
    }

    /// <summary>By the clock that dates events.</summary>
    public DateTimeOffset Now => time.GetUtcNow();

    public static StoredEvent Parse(string stream, EventRow row) =>
        new(stream, row.Version, row.Type, JsonElement.Parse(row.Data), OstwaldJson.Read<EventLink>(row.Link));

    public static ValueTask<bool> HasIgnoringCaseAsync(
        NpgsqlConnection connection,
        string stream,
        CancellationToken cancel
    )
    {
        const string Select = "select from mt_streams where lower(id) = lower($1)";
        return connection.QueryAsync(Select, _ => true, cancel, stream).AnyAsync(cancel);
    }

    public async Task<Folded<TState>> ReadAsync<TState>(
        StreamDefinition<TState> definition,
        string plant,
        CancellationToken cancel
    )
    {
        await using var connection = await source.OpenConnectionAsync(cancel);
        return await ReadAndSaveAsync(connection, SourceOf(connection, definition, plant, cancel), cancel);
    }

    /// <summary>For a decision that reads another stream, on the connection that it was given.</summary>
    public async Task<Folded<TState>> ReadAsync<TState>(
        NpgsqlConnection connection,
        StreamDefinition<TState> definition,
        string plant,
        CancellationToken cancel
    ) => (await folding.ReadAsync(connection, SourceOf(connection, definition, plant, cancel), cancel))!;

    public Task<Receipt> WriteAsync<TState>(
        StreamDefinition<TState> definition,
        string plant,
        Authorship by,
        Func<TState, IEnumerable<object>> decide,
        CancellationToken cancel
    ) => WriteAsync(definition, plant, by, (state, _) => Task.FromResult(decide(state)), cancel);

    /// <summary>
    /// Folds, decides and appends in one transaction, with the stream locked. What <paramref name="decide"/> writes
    /// on the connection commits with its events, or not at all. A commit's outcome can be lost on the way back,
    /// so every decision must give no events when the record already has what was asked for.
    /// </summary>
    /// <param name="firstLock">A lock to take before the stream's, which writers of another stream take too.</param>
    public async Task<Receipt> WriteAsync<TState>(
        StreamDefinition<TState> definition,
        string plant,
        Authorship by,
        Func<TState, NpgsqlConnection, Task<IEnumerable<object>>> decide,
        CancellationToken cancel,
        string? firstLock = null
    )
    {
        await using var connection = await source.OpenConnectionAsync(cancel);
        var stream = SourceOf(connection, definition, plant, cancel);
        if (folding.FindCached<TState>(stream.Key) is null)
        {
            // A fold from the start can be long, and must not keep other writers waiting for the lock.
            await ReadAndSaveAsync(connection, stream, cancel);
        }

        await using var transaction = await connection.BeginTransactionAsync(cancel);
        if (firstLock is not null)
        {
            await connection.LockAsync(firstLock, cancel);
        }

        var head = await LockAsync(connection, stream.Name, cancel);
        var before = FindCached(definition, head) ?? (await folding.ReadAsync(connection, stream, cancel))!;
        List<object> events = [.. await decide(before.State, connection)];
        var after = events.Count == 0 ? before : await AppendAsync(transaction, definition, before, events, by, cancel);
        await transaction.CommitAsync(cancel);

        if (events.Count > 0)
        {
            folding.Keep(stream.Key, after);
            await folding.SaveIfDueAsync(connection, stream, after, cancel);
        }

        return new Receipt(Changed: events.Count > 0, [after.Position]);
    }

    public async IAsyncEnumerable<EventRow> RowsAsync(
        string stream,
        long afterVersion,
        long toVersion,
        [EnumeratorCancellation] CancellationToken cancel
    )
    {
        const string Select = """
            select version, type, data, coalesce(headers, '{}')
            from mt_events
            where stream_id = $1 and version > $2 and version <= $3
            order by version
            """;
        await using var connection = await source.OpenConnectionAsync(cancel);
        await foreach (var row in connection.QueryAsync(Select, RowOf, cancel, stream, afterVersion, toVersion))
        {
            yield return row;
        }
    }

    /// <summary>A stream's events of these types whose JSON contains the sample's, oldest first.</summary>
    public async Task<List<StoredEvent>> FindAsync(
        string stream,
        string[] types,
        object sample,
        CancellationToken cancel
    )
    {
        const string Select = """
            select version, type, data, coalesce(headers, '{}') from mt_events
            where stream_id = $1 and type = any($2) and data @> $3::jsonb order by version
            """;
        await using var connection = await source.OpenConnectionAsync(cancel);
        return await connection
            .QueryAsync(
                Select,
                row => Parse(stream, RowOf(row)),
                cancel,
                stream,
                types,
                JsonSerializer.Serialize(sample)
            )
            .ToListAsync(cancel);
    }

    /// <summary>Of every plant that has a stream of this kind.</summary>
    public Task<IReadOnlyList<Position>> HeadsAsync(string kind, CancellationToken cancel) =>
        QueryHeadsAsync($"{SelectHeads} where starts_with(id, $1) order by id", StreamKinds.Name(kind, ""), cancel);

    internal Task<IReadOnlyList<Position>> HeadsAsync(string[] streams, CancellationToken cancel) =>
        QueryHeadsAsync(SelectNamedHeads, streams, cancel);

    /// <summary>
    /// PostgreSQL marks each row with the transaction that wrote it, and no statement can set that mark. So this
    /// changes with any update, insert, delete or restore of the events up to a position, and costs no reading of their
    /// JSON.
    /// </summary>
    internal async Task<string> RowStampAsync(Position to, CancellationToken cancel)
    {
        const string Select = """
            select concat(count(*), ' ', sum(hashint8extended(version, xmin::text::bigint)))
            from mt_events
            where stream_id = $1 and version <= $2
            """;
        await using var connection = await source.OpenConnectionAsync(cancel);
        return await connection
            .QueryAsync(Select, row => row.GetString(0), cancel, to.Stream, to.Version)
            .SingleAsync(cancel);
    }

    /// <summary>The state at a stream's head, if that needs no query.</summary>
    internal Folded<TState>? FindCached<TState>(StreamDefinition<TState> definition, Position head)
    {
        var known =
            head.Version == 0
                ? new Folded<TState>(definition.Empty, head)
                : folding.FindCached<TState>(Folding.KeyOf(head.Stream, definition.Snapshot));
        return known?.Position == head ? known : null;
    }

    /// <summary>From a row that starts with a stream, a version and a hash.</summary>
    internal static Position PositionOf(NpgsqlDataReader row) =>
        new(row.GetString(0), row.GetInt64(1), row.GetString(2));

    /// <summary>Locks a stream until the transaction ends, and gives its head.</summary>
    private static async Task<Position> LockAsync(NpgsqlConnection connection, string stream, CancellationToken cancel)
    {
        await using var batch = connection.CreateBatch();
        batch.Timeout = LockTimeoutSeconds;
        batch.Add(Sql.Lock, stream);
        batch.Add($"{SelectHeads} where id = $1", stream);
        await using var reader = await batch.ExecuteReaderAsync(cancel);
        await reader.NextResultAsync(cancel);
        return await reader.ReadAsync(cancel) ? PositionOf(reader) : Position.Start(stream);
    }

    private static EventRow RowOf(NpgsqlDataReader row) =>
        new(row.GetInt64(0), row.GetString(1), row.GetFieldValue<byte[]>(2), row.GetFieldValue<byte[]>(3));

    private static FoldSource<TState> SourceOf<TState>(
        NpgsqlConnection connection,
        StreamDefinition<TState> definition,
        string plant,
        CancellationToken cancel
    )
    {
        var stream = StreamKinds.Name(definition.Kind, plant);
        var start = new Folded<TState>(definition.Empty, Position.Start(stream));
        return new FoldSource<TState>(stream, start, definition.Snapshot, known =>
            FoldOnAsync(connection, definition, known, cancel)
        );
    }

    private static async Task<Folded<TState>?> FoldOnAsync<TState>(
        NpgsqlConnection connection,
        StreamDefinition<TState> definition,
        Folded<TState> known,
        CancellationToken cancel
    )
    {
        // The event that the state has reached comes first, without its data, to show that it is still in the stream.
        const string Select = """
            select version, type, case when version > @known then data else '{}' end, coalesce(headers, '{}')
            from mt_events
            where stream_id = @stream and version >= @known
            order by version
            """;
        var reached = known.Position;
        var isInStream = reached.Version == 0;
        var folded = known;
        await foreach (
            var row in connection.QueryAsync(
                Select,
                RowOf,
                cancel,
                Named("stream", reached.Stream),
                Named("known", reached.Version)
            )
        )
        {
            var stored = Parse(reached.Stream, row);
            if (row.Version == reached.Version)
            {
                isInStream = stored.ToPosition() == reached;
            }
            else if (isInStream)
            {
                var state = definition.Evolve(folded.State, definition.Decode(stored));
                folded = folded.Step(state, stored.ToPosition(), row.Data.Length);
            }
        }

        return isInStream ? folded : null;
    }

    private static Dictionary<string, object> HeadersOf(EventLink link)
    {
        var headers = new Dictionary<string, object>
        {
            ["previous"] = link.Previous,
            ["hash"] = link.Hash,
            ["recordedAt"] = link.RecordedAt,
            ["author"] = link.Author,
        };
        if (link.Reason is not null)
        {
            headers["reason"] = link.Reason;
        }

        if (Activity.Current?.Id is { } trace)
        {
            headers[TraceHeader] = trace;
        }

        return headers;
    }

    private async Task<IReadOnlyList<Position>> QueryHeadsAsync(string select, object streams, CancellationToken cancel)
    {
        await using var connection = await source.OpenConnectionAsync(cancel);
        return await connection.QueryAsync(select, PositionOf, cancel, streams).ToListAsync(cancel);
    }

    private async Task<Folded<TState>> ReadAndSaveAsync<TState>(
        NpgsqlConnection connection,
        FoldSource<TState> stream,
        CancellationToken cancel
    )
    {
        // A stream's own events always fold from its start.
        var folded = (await folding.ReadAsync(connection, stream, cancel))!;
        return await folding.SaveIfDueAsync(connection, stream, folded, cancel) ?? folded;
    }

    private async Task<Folded<TState>> AppendAsync<TState>(
        NpgsqlTransaction transaction,
        StreamDefinition<TState> definition,
        Folded<TState> folded,
        List<object> events,
        Authorship by,
        CancellationToken cancel
    )
    {
        await using var session = marten.LightweightSession(Marten.Services.SessionOptions.ForTransaction(transaction));
        var recordedAt = time.GetUtcNow().UtcDateTime.ToString(TimeFormat, CultureInfo.InvariantCulture);
        foreach (var data in events)
        {
            var previous = folded.Position;
            var json = JsonSerializer.SerializeToUtf8Bytes(data, data.GetType(), OstwaldJson.Options);
            var link = new EventLink(previous.Hash, Hash: "", recordedAt, by.Author, by.Reason);
            var stored = new StoredEvent(
                previous.Stream,
                previous.Version + 1,
                definition.NameOf(data),
                JsonElement.Parse(json),
                link
            );
            stored = stored with { Link = link with { Hash = stored.ComputeHash() } };

            var row = session.Events.BuildEvent(data);
            row.Headers = HeadersOf(stored.Link);
            session.Events.Append(stored.Stream, row);
            folded = folded.Step(definition.Evolve(folded.State, data), stored.ToPosition(), json.Length);
        }

        await session.SaveChangesAsync(cancel);
        return folded;
    }
}
