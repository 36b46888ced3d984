using Npgsql;
using Ostwald.Contracts.Streams;
using Ostwald.Events.Snapshots;
using static Ostwald.ServiceDefaults.Store.Sql;

namespace Ostwald.ServiceDefaults.Store;

/// <summary>
/// The latest snapshot of each stream and copy. These are not Marten's own: Marten saves a state as one document, which
/// for ten years of hours is no quicker to load than to fold, and it does not check a snapshot against the hash link.
/// </summary>
public sealed class Snapshots(SnapshotPages pages)
{
    internal const string Schema = """
        create table if not exists snapshots (
            key text primary key,
            version bigint not null,
            hash text not null,
            state bytea not null,
            pages text[] not null);
        alter table snapshots alter state set storage external;
        create table if not exists snapshot_pages (
            key text,
            sha256 text,
            content bytea not null,
            released_at timestamptz,
            primary key (key, sha256));
        alter table snapshot_pages alter content set storage external;
        """;

    // Room in the cache for the last page, which a state holds in memory as soon as it is added to.
    private const int OpenPageBytes = 64 << 10;

    // A page that a newer snapshot has released stays a while, for a calculation that began before it.
    private const string SaveSql = """
        with saved as (
            insert into snapshots values (@key, @version, @hash, @state, @pages)
            on conflict (key) do update
            set version = excluded.version, hash = excluded.hash, state = excluded.state, pages = excluded.pages
            where snapshots.version < excluded.version
            returning key
        ),
        added as (
            insert into snapshot_pages (key, sha256, content)
            select key, sha256, content from saved, unnest(@new_hashes, @new_contents) as page (sha256, content)
            on conflict (key, sha256) do update set released_at = null
        ),
        released as (
            update snapshot_pages set released_at = now()
            where key = (select key from saved) and released_at is null and sha256 <> all(@pages)
        ),
        deleted as (
            delete from snapshot_pages
            where key = (select key from saved) and released_at < now() - interval '2 minutes' and sha256 <> all(@pages)
        )
        select from saved
        """;

    public async Task<Folded<TState>?> ReadAsync<TState>(
        NpgsqlConnection connection,
        string key,
        string stream,
        SnapshotFormat<TState> format,
        CancellationToken cancel
    )
    {
        const string Select = "select version, hash, state, cardinality(pages) from snapshots where key = $1";
        return await connection.QueryAsync(Select, Read, cancel, key).FirstOrDefaultAsync(cancel);

        Folded<TState> Read(NpgsqlDataReader row)
        {
            var position = new Position(stream, row.GetInt64(0), row.GetString(1));
            return Restore(key, format, position, row.GetFieldValue<byte[]>(2), pageCount: row.GetInt32(3));
        }
    }

    /// <summary>
    /// Gives the state as it is read back, which holds no page in memory. Null if a later one is saved.
    /// </summary>
    public async Task<Folded<TState>?> SaveAsync<TState>(
        NpgsqlConnection connection,
        string key,
        Folded<TState> folded,
        SnapshotFormat<TState> format,
        CancellationToken cancel
    )
    {
        var written = new PageWriter();
        var state = format.Write(folded.State, written);
        await using var batch = connection.CreateBatch();
        batch.Add(DoNotWaitForDisk);
        batch.Add(
            SaveSql,
            Named("key", key),
            Named("version", folded.Position.Version),
            Named("hash", folded.Position.Hash),
            Named("state", state),
            Named("pages", written.Hashes.ToArray()),
            Named("new_hashes", written.NewPages.Keys.ToArray()),
            Named("new_contents", written.NewPages.Values.ToArray())
        );

        await using var reader = await batch.ExecuteReaderAsync(cancel);
        await reader.NextResultAsync(cancel);
        var isSaved = await reader.ReadAsync(cancel);

        // A failure of the commit itself surfaces only here.
        await reader.NextResultAsync(cancel);
        return isSaved ? Restore(key, format, folded.Position, state, written.Hashes.Count) : null;
    }

    public static Task DropAsync(
        NpgsqlConnection connection,
        string key,
        Position position,
        CancellationToken cancel
    ) =>
        connection.ExecuteAsync("delete from snapshots where key = $1 and version = $2", cancel, key, position.Version);

    private Folded<TState> Restore<TState>(
        string key,
        SnapshotFormat<TState> format,
        Position position,
        byte[] state,
        int pageCount
    ) => new(format.Read(state, pages.Of(key)), position, Bytes: state.Length + (pageCount > 0 ? OpenPageBytes : 0));

    private sealed class PageWriter : IPageWriter
    {
        public HashSet<string> Hashes { get; } = [];

        public Dictionary<string, byte[]> NewPages { get; } = [];

        public void Keep(string sha256, byte[]? content)
        {
            Hashes.Add(sha256);
            if (content is not null)
            {
                NewPages[sha256] = content;
            }
        }
    }
}
