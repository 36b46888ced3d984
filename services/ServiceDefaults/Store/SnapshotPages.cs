using Npgsql;
using Ostwald.Events.Keeping;
using Ostwald.Events.Snapshots;
using Ostwald.ServiceDefaults.Http;

namespace Ostwald.ServiceDefaults.Store;

/// <summary>
/// A page that a cached state refers to is gone. That state has been dropped, so trying again succeeds.
/// </summary>
internal sealed class PageGoneException(string key) : NotReadyException($"The snapshot of {key} is being made again.");

/// <summary>
/// Reads the pages of snapshots when the rules ask for them. The rules are not asynchronous, so neither is this.
/// </summary>
public sealed class SnapshotPages(NpgsqlDataSource source, FoldCache cache) : IDisposable
{
    // A decoded page is objects, which take about this many times its stored bytes.
    private const int DecodedSize = 3;

    public IPageReader Of(string key) => new Reader(this, key);

    public void Dispose() => source.Dispose();

    private TContent Read<TContent>(string key, string sha256, Func<byte[], TContent> decode)
        where TContent : class
    {
        var cacheKey = $"page {sha256}";
        if (cache.Find<TContent>(cacheKey) is { } known)
        {
            return known;
        }

        var content = ReadContent(key, sha256);
        var decoded = decode(content);
        cache.Keep(cacheKey, decoded, DecodedSize * content.Length);
        return decoded;
    }

    private byte[] ReadContent(string key, string sha256)
    {
        try
        {
            return Select(key, sha256);
        }
        catch (NpgsqlException fault) when (fault.IsTransient)
        {
            // This pool is seldom used, so it may still hold connections from before PostgreSQL was restarted. The
            // failure has emptied it.
            return Select(key, sha256);
        }
    }

    private byte[] Select(string key, string sha256)
    {
        using var connection = source.OpenConnection();
        using var select = Sql.CommandOf(
            connection,
            "select content from snapshot_pages where key = $1 and sha256 = $2",
            key,
            sha256
        );
        if (select.ExecuteScalar() is byte[] content && Fingerprints.OfBytes(content) == sha256)
        {
            return content;
        }

        // Either the cached state was too old, or the snapshot is damaged. Whichever needs the page is dropped.
        const string Drop = """
            with damaged as (delete from snapshot_pages where key = $1 and sha256 = $2)
            delete from snapshots where key = $1 and $2 = any(pages)
            """;
        using var drop = Sql.CommandOf(connection, Drop, key, sha256);
        drop.ExecuteNonQuery();
        cache.Forget(key);
        throw new PageGoneException(key);
    }

    private sealed class Reader(SnapshotPages pages, string key) : IPageReader
    {
        public TContent Read<TContent>(string sha256, Func<byte[], TContent> decode)
            where TContent : class => pages.Read(key, sha256, decode);
    }
}
