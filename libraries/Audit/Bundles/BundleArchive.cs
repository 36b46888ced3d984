using System.IO.Compression;
using System.Security.Cryptography;
using Ostwald.Audit.Replaying;
using Ostwald.Contracts.Refusals;
using Ostwald.Tables.Files;

namespace Ostwald.Audit.Bundles;

/// <summary>A zip from someone who is not trusted. Nothing is extracted, and it is refused before any of it is read if it is too large or a path escapes.</summary>
internal sealed class BundleArchive : IBlobSource, IDisposable
{
    public const int MaxEntries = 2_000_000;
    public const long MaxExpandedBytes = 256L << 30;
    public const long MaxDocumentBytes = 1L << 30;

    private readonly ZipArchive zip;
    private readonly Dictionary<string, ZipArchiveEntry> entries = [];
    private readonly Dictionary<string, ZipArchiveEntry> blobs = [];

    public BundleArchive(InputFile file)
    {
        try
        {
            var content = file.Open();
            zip = new ZipArchive(content, ZipArchiveMode.Read);
            Index(
                file.Name,
                Math.Clamp(
                    content.Length * FileLimits.MaxExpansionRatio,
                    FileLimits.FreelyExpandedBytes,
                    MaxExpandedBytes
                )
            );
        }
        catch (InvalidDataException)
        {
            throw new BadInputException("This is not a zip file, or it is cut short.", new Place(file.Name));
        }
    }

    public IEnumerable<string> Paths => entries.Keys;

    public bool Has(string path) => entries.ContainsKey(path);

    public string HashOf(string path)
    {
        using var content = entries[path].Open();
        return Convert.ToHexStringLower(SHA256.HashData(content));
    }

    public byte[] Read(string path)
    {
        using var content = (
            entries.GetValueOrDefault(path) ?? throw new InvalidDataException($"{path} is missing.")
        ).Open();
        using var copy = new MemoryStream();
        content.CopyTo(copy);
        return copy.ToArray();
    }

    public bool CopyTo(string sha256, Stream target)
    {
        using var content = blobs.GetValueOrDefault(sha256)?.Open();
        content?.CopyTo(target);
        return content is not null;
    }

    public void Dispose() => zip.Dispose();

    // The framework reads no entry past its declared length, so the declared lengths are a true bound.
    private void Index(string name, long allowedBytes)
    {
        bool IsDocument(ZipArchiveEntry entry) => entry.FullName.Split('/')[0] is not ("originals" or "reports");
        if (
            zip.Entries.Count > MaxEntries
            || zip.Entries.Sum(entry => (double)entry.Length) > allowedBytes
            || zip.Entries.Any(entry => IsDocument(entry) && entry.Length > MaxDocumentBytes)
        )
        {
            throw new TooLargeException(
                $"This zip expands past the limit: {FileLimits.MaxExpansionRatio} times its size, {MaxExpandedBytes >> 30} GiB, {MaxEntries:N0} files, or {MaxDocumentBytes >> 30} GiB for a file of events.",
                new Place(name)
            );
        }

        foreach (var entry in zip.Entries)
        {
            var path = entry.FullName;
            if (path.StartsWith('/') || path.AsSpan().ContainsAny('\\', ':') || path.Split('/').Contains(".."))
            {
                throw new BadInputException(
                    $"The path {Quoted.Text(path)} would escape the bundle's folder.",
                    new Place(name)
                );
            }

            // Zip tools add entries for folders when they repack. Of two files with one name, people would see one and this the other.
            if (!(path.EndsWith('/') && entry.Length == 0) && !entries.TryAdd(path, entry))
            {
                throw new BadInputException($"The path {Quoted.Text(path)} is in this zip twice.", new Place(name));
            }

            blobs.TryAdd(Path.GetFileNameWithoutExtension(path), entry);
        }
    }
}
