using System.Runtime.CompilerServices;
using System.Security.Cryptography;
using Npgsql;
using Ostwald.ServiceDefaults.Http;
using ZstdSharp;

namespace Ostwald.ServiceDefaults.Store;

/// <summary>Content that events name by its SHA-256: originals, blocks of readings and laboratories' reports.</summary>
public sealed class Blobs(NpgsqlDataSource source)
{
    internal const string Schema = """
        create table if not exists blobs (
            plant text,
            sha256 text,
            part integer,
            zstd boolean not null,
            content bytea not null,
            primary key (plant, sha256, part));
        alter table blobs alter content set storage external;
        """;

    private const int PartBytes = 2 << 20;
    private const int ZstdLevel = 1;

    public static string HashOf(byte[] content) => Convert.ToHexStringLower(SHA256.HashData(content));

    /// <summary>Stores small contents that are already compact, and returns their hashes.</summary>
    public static async Task<string[]> PutAsync(
        NpgsqlConnection connection,
        string plant,
        byte[][] contents,
        CancellationToken cancel
    )
    {
        var hashes = Array.ConvertAll(contents, HashOf);
        await connection.ExecuteAsync(
            """
            insert into blobs
            select $1, hash, 0, false, content from unnest($2, $3) as new (hash, content)
            on conflict do nothing
            """,
            cancel,
            plant,
            hashes,
            contents
        );
        return hashes;
    }

    /// <summary>
    /// Stores a file of any size, in compressed parts. The next part is compressed while the last one is sent.
    /// </summary>
    public static async Task PutAsync(NpgsqlConnection connection, string plant, Upload file, CancellationToken cancel)
    {
        await using var content = file.Open();
        using var zstd = new Compressor(ZstdLevel);
        var buffer = new byte[Math.Clamp(file.Bytes, 1, PartBytes)];
        var sha256 = file.Sha256;
        var sending = Task.CompletedTask;
        try
        {
            for (var part = 0; ; part++)
            {
                // An empty file still has one part, so that it is known to be there.
                var count = content.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false);
                if (count == 0 && part > 0)
                {
                    return;
                }

                var packed = zstd.Wrap(buffer.AsSpan(0, count)).ToArray();
                await sending;
                sending = connection.ExecuteAsync(
                    "insert into blobs values ($1, $2, $3, true, $4) on conflict do nothing",
                    cancel,
                    plant,
                    sha256,
                    part,
                    packed
                );
            }
        }
        finally
        {
            await sending;
        }
    }

    /// <summary>The parts of each blob come together and in order. One that is not there is left out.</summary>
    public static async IAsyncEnumerable<(string Sha256, byte[] Content)> PartsAsync(
        NpgsqlConnection connection,
        string plant,
        string[] hashes,
        [EnumeratorCancellation] CancellationToken cancel
    )
    {
        using var zstd = new Decompressor();
        var rows = connection.QueryAsync(
            "select sha256, zstd, content from blobs where plant = $1 and sha256 = any($2) order by sha256, part",
            row => (row.GetString(0), row.GetBoolean(1), row.GetFieldValue<byte[]>(2)),
            cancel,
            plant,
            hashes
        );
        await foreach (var (sha256, isPacked, content) in rows)
        {
            yield return (sha256, isPacked ? zstd.Unwrap(content, PartBytes).ToArray() : content);
        }
    }

    public async IAsyncEnumerable<(string Sha256, byte[] Content)> PartsAsync(
        string plant,
        string[] hashes,
        [EnumeratorCancellation] CancellationToken cancel
    )
    {
        await using var connection = await source.OpenConnectionAsync(cancel);
        await foreach (var part in PartsAsync(connection, plant, hashes, cancel))
        {
            yield return part;
        }
    }

    /// <summary>Always as a download, so that a browser runs nothing that a user uploaded.</summary>
    public IResult Download(string plant, string sha256, string name, CancellationToken cancel) =>
        Results.Stream(
            async body =>
            {
                await foreach (var (_, content) in PartsAsync(plant, [sha256], cancel))
                {
                    await body.WriteAsync(content, cancel);
                }
            },
            "application/octet-stream",
            Path.GetFileName(name)
        );
}
