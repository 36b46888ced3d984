using System.IO.Compression;
using System.Security.Cryptography;
using Ostwald.Audit.Replaying;
using Ostwald.Contracts.Refusals;
using Ostwald.Tables.Files;

namespace Ostwald.Audit.Bundles;

/// <summary>
/// A zip from someone who is not trusted. Nothing is extracted. If it is too large, or a path in it would escape its
/// folder, it is refused before any of it is read.
/// </summary>
internal sealed class BundleArchive : IBlobSource, IDisposable
{
    public const int MaxEntries = 2_000_000;
    public const long MaxExpandedBytes = 256L << 30;
    public const long MaxDocumentBytes = 1L << 30;

    private const int LineBufferBytes = 64 << 10;

    private readonly ZipArchive zip;
    private readonly Dictionary<string, ZipArchiveEntry> entriesByPath = [];
    private readonly Dictionary<string, ZipArchiveEntry> entriesByHash = [];

    public BundleArchive(InputFile file)
    {
        var place = new Place(file.Name);
        try
        {
            var content = file.Open();
            zip = new ZipArchive(content, ZipArchiveMode.Read);
            CheckSize(content.Length, place);
            foreach (var entry in zip.Entries)
            {
                Add(entry, place);
            }
        }
        catch (InvalidDataException)
        {
            throw new BadInputException("This is not a zip file, or it is cut short.", place);
        }
    }

    public IEnumerable<string> Paths => entriesByPath.Keys;

    public bool Has(string path) => entriesByPath.ContainsKey(path);

    public string HashOf(string path)
    {
        using var content = Open(path);
        return Convert.ToHexStringLower(SHA256.HashData(content));
    }

    public byte[] Read(string path)
    {
        using var content = Open(path);
        var bytes = new byte[entriesByPath[path].Length];
        var count = content.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);
        return count == bytes.Length ? bytes : bytes[..count];
    }

    /// <summary>The lines of a file, one at a time. Each is valid only until the next one is asked for.</summary>
    public IEnumerable<ReadOnlyMemory<byte>> Lines(string path)
    {
        using var content = Open(path);
        var buffer = new byte[LineBufferBytes];
        var unread = Memory<byte>.Empty;
        while (true)
        {
            var lineEnd = unread.Span.IndexOf((byte)'\n');
            if (lineEnd >= 0)
            {
                yield return unread[..lineEnd];
                unread = unread[(lineEnd + 1)..];
                continue;
            }

            if (unread.Length == buffer.Length)
            {
                // No line is longer than its file.
                buffer = new byte[Math.Min(2L * buffer.Length, MaxDocumentBytes + 1)];
            }

            unread.CopyTo(buffer);
            var count = content.ReadAtLeast(
                buffer.AsSpan(unread.Length),
                buffer.Length - unread.Length,
                throwOnEndOfStream: false
            );
            unread = buffer.AsMemory(0, unread.Length + count);
            if (count == 0)
            {
                yield return unread;
                yield break;
            }
        }
    }

    public bool CopyTo(string sha256, Stream target)
    {
        if (!entriesByHash.TryGetValue(sha256, out var entry))
        {
            return false;
        }

        using var content = entry.Open();
        content.CopyTo(target);
        return true;
    }

    public void Dispose() => zip.Dispose();

    // Originals, reports and documents are only ever streamed. Any other file may be read into memory.
    private static bool IsDocument(ZipArchiveEntry entry) =>
        entry.FullName.Split('/')[0] is not ("originals" or "reports" or DocumentSeal.Folder);

    private static bool Escapes(string path) =>
        path.StartsWith('/') || path.AsSpan().ContainsAny('\\', ':') || path.Split('/').Contains("..");

    private Stream Open(string path) =>
        entriesByPath.GetValueOrDefault(path)?.Open() ?? throw new InvalidDataException($"{path} is missing.");

    // .NET reads no entry past its declared length, so the declared lengths are a true bound.
    private void CheckSize(long zipBytes, Place place)
    {
        var allowedBytes = Math.Clamp(
            zipBytes * FileLimits.MaxExpansionRatio,
            FileLimits.FreelyExpandedBytes,
            MaxExpandedBytes
        );
        var expandedBytes = zip.Entries.Sum(entry => (double)entry.Length);
        var hasHugeDocument = zip.Entries.Any(entry => IsDocument(entry) && entry.Length > MaxDocumentBytes);
        if (zip.Entries.Count > MaxEntries || expandedBytes > allowedBytes || hasHugeDocument)
        {
            var cause =
                $"This zip expands past the limit: {FileLimits.MaxExpansionRatio} times its size, "
                + $"{MaxExpandedBytes >> 30} GiB, {MaxEntries:N0} files, "
                + $"or {MaxDocumentBytes >> 30} GiB for a file of events.";
            throw new TooLargeException(cause, place);
        }
    }

    private void Add(ZipArchiveEntry entry, Place place)
    {
        var path = entry.FullName;
        if (Escapes(path))
        {
            throw new BadInputException($"The path {Quoted.Text(path)} would escape the bundle's folder.", place);
        }

        // Zip tools add entries for folders when they repack a bundle.
        if (path.EndsWith('/') && entry.Length == 0)
        {
            return;
        }

        // Of two files with one name, a person might look at one while the other is verified.
        if (!entriesByPath.TryAdd(path, entry))
        {
            throw new BadInputException($"The path {Quoted.Text(path)} is in this zip twice.", place);
        }

        entriesByHash.TryAdd(Path.GetFileNameWithoutExtension(path), entry);
    }
}
