using System.Diagnostics;
using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text.Json;
using Marten;
using Npgsql;
using Ostwald.Contracts.Json;
using Ostwald.Contracts.Streams;
using Ostwald.Events;

namespace Ostwald.ServiceDefaults.Store;

/// <summary>Who writes, and why.</summary>
public sealed record Authorship(string Author, string? Reason = null)
{
    /// <summary>
    /// For events that the rules derive. No caller can have this name, since a key's subject may not hold a colon.
    /// </summary>
    public static Authorship Rules { get; } = new("ostwald:rules");
}

/// <summary>An event before its JSON is parsed. Marten's row headers hold the link.</summary>
public sealed record EventRow(long Version, string Type, byte[] Data, byte[] Link);

/// <summary>
/// Appends hash-linked events through Marten, and reads them back as they lie, which is how they are hashed.
/// </summary>
public sealed class EventStore(IDocumentStore marten, NpgsqlDataSource source, FoldCache cache, TimeProvider time)
{
    public const string TraceHeader = "traceparent";

    public async Task<Folded<TState>> ReadAsync<TState>(
        StreamDefinition<TState> definition,
        string plant,
        CancellationToken cancel
    )
    {
        await using var connection = await source.OpenConnectionAsync(cancel);
        return await FoldAsync(connection, definition, StreamKinds.Name(definition.Kind, plant), cancel);
    }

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
    public async Task<Receipt> WriteAsync<TState>(
        StreamDefinition<TState> definition,
        string plant,
        Authorship by,
        Func<TState, NpgsqlConnection, Task<IEnumerable<object>>> decide,
        CancellationToken cancel
    )
    {
        var stream = StreamKinds.Name(definition.Kind, plant);
        await using var connection = await source.OpenConnectionAsync(cancel);
        await using var transaction = await connection.BeginTransactionAsync(cancel);
        await connection.LockAsync(stream, cancel);
        var folded = await FoldAsync(connection, definition, stream, cancel);
        var events = (await decide(folded.State, connection)).ToList();
        if (events.Count == 0)
        {
            await transaction.CommitAsync(cancel);
            return new Receipt(false, [folded.Position]);
        }

        await using var session = marten.LightweightSession(Marten.Services.SessionOptions.ForTransaction(transaction));
        var recordedAt = time.GetUtcNow()
            .UtcDateTime.ToString("yyyy-MM-dd'T'HH:mm:ss.ffffff'Z'", CultureInfo.InvariantCulture);
        foreach (var data in events)
        {
            var json = JsonSerializer.SerializeToUtf8Bytes(data, data.GetType(), OstwaldJson.Options);
            var link = new EventLink(folded.Position.Hash, "", recordedAt, by.Author, by.Reason);
            var stored = new StoredEvent(
                stream,
                folded.Position.Version + 1,
                definition.NameOf(data),
                JsonElement.Parse(json),
                link
            );
            link = link with { Hash = stored.ComputeHash() };
            var row = session.Events.BuildEvent(data);
            row.Headers = HeadersOf(link);
            session.Events.Append(stream, row);
            folded = new Folded<TState>(
                definition.Evolve(folded.State, data),
                new Position(stream, stored.Version, link.Hash),
                folded.Bytes + json.Length
            );
        }

        await session.SaveChangesAsync(cancel);
        await transaction.CommitAsync(cancel);
        return new Receipt(true, [cache.Keep(stream, folded).Position]);
    }

    public async IAsyncEnumerable<EventRow> RowsAsync(
        string stream,
        long afterVersion,
        long toVersion,
        [EnumeratorCancellation] CancellationToken cancel
    )
    {
        await using var connection = await source.OpenConnectionAsync(cancel);
        const string Sql =
            "select version, type, data, coalesce(headers, '{}') from mt_events where stream_id = $1 and version > $2 and version <= $3 order by version";
        await foreach (var row in connection.QueryAsync(Sql, RowOf, cancel, stream, afterVersion, toVersion))
        {
            yield return row;
        }
    }

    /// <summary>
    /// Of one plant, or of all. The version is Marten's own count, so a stream whose last events were deleted shows no
    /// hash.
    /// </summary>
    public async Task<IReadOnlyList<Position>> HeadsAsync(string kind, string? plant, CancellationToken cancel)
    {
        await using var connection = await source.OpenConnectionAsync(cancel);
        return await connection
            .QueryAsync(
                $"""
                select s.id, s.version, coalesce((select e.headers ->> 'hash' from mt_events e where e.stream_id = s.id and e.version = s.version limit 1), '')
                from mt_streams s where {(plant is null ? "starts_with(s.id, $1)" : "s.id = $1")} order by s.id
                """,
                row => new Position(row.GetString(0), row.GetInt64(1), row.GetString(2)),
                cancel,
                StreamKinds.Name(kind, plant ?? "")
            )
            .ToListAsync(cancel);
    }

    public static StoredEvent Parse(string stream, EventRow row) =>
        new(stream, row.Version, row.Type, JsonElement.Parse(row.Data), OstwaldJson.Read<EventLink>(row.Link));

    private static EventRow RowOf(NpgsqlDataReader row) =>
        new(row.GetInt64(0), row.GetString(1), row.GetFieldValue<byte[]>(2), row.GetFieldValue<byte[]>(3));

    private static Dictionary<string, object> HeadersOf(EventLink link) =>
        new Dictionary<string, string?>
        {
            ["previous"] = link.Previous,
            ["hash"] = link.Hash,
            ["recordedAt"] = link.RecordedAt,
            ["author"] = link.Author,
            ["reason"] = link.Reason,
            [TraceHeader] = Activity.Current?.Id,
        }
            .Where(header => header.Value is not null)
            .ToDictionary(header => header.Key, object (header) => header.Value!);

    private async Task<Folded<TState>> FoldAsync<TState>(
        NpgsqlConnection connection,
        StreamDefinition<TState> definition,
        string stream,
        CancellationToken cancel
    )
    {
        var start = new Folded<TState>(definition.Empty, Position.Start(stream));
        var folded = cache.Find<TState>(stream) is { } cached
            ? await FoldOnAsync(connection, definition, cached, cancel)
            : null;
        return cache.Keep(stream, folded ?? (await FoldOnAsync(connection, definition, start, cancel))!);
    }

    // Null if the event that the fold had reached no longer stands, as after a restore. That event's row comes first,
    // without its data.
    private static async Task<Folded<TState>?> FoldOnAsync<TState>(
        NpgsqlConnection connection,
        StreamDefinition<TState> definition,
        Folded<TState> folded,
        CancellationToken cancel
    )
    {
        var (reached, stands) = (folded.Position, folded.Position.Version == 0);
        const string Sql =
            "select version, type, case when version > $2 then data else '{}' end, coalesce(headers, '{}') from mt_events where stream_id = $1 and version >= $2 order by version";
        await foreach (var row in connection.QueryAsync(Sql, RowOf, cancel, reached.Stream, reached.Version))
        {
            var stored = Parse(reached.Stream, row);
            stands |= stored.ToPosition() == reached;
            if (stands && row.Version > reached.Version)
            {
                folded = new Folded<TState>(
                    definition.Evolve(folded.State, definition.Decode(stored)),
                    stored.ToPosition(),
                    folded.Bytes + row.Data.Length
                );
            }
        }

        return stands ? folded : null;
    }
}
