using Ostwald.Audit.Replaying;

namespace Ostwald.CampaignLedger.Auditing;

/// <summary>Fetched blobs, end to end in one temporary file.</summary>
internal sealed class BlobFile(FileStream file) : IBlobSource, IDisposable
{
    private const int BufferBytes = 1 << 20;

    private readonly Dictionary<string, Extent> extents = [];

    public bool Has(string sha256) => extents.ContainsKey(sha256);

    public long BytesOf(string sha256) => extents[sha256].Bytes;

    /// <summary>A blob's parts must come one after another.</summary>
    public void Append(string sha256, ReadOnlySpan<byte> part)
    {
        var extent = extents.GetValueOrDefault(sha256, new Extent(file.Length, Bytes: 0));
        RandomAccess.Write(file.SafeFileHandle, part, extent.Offset + extent.Bytes);
        extents[sha256] = extent with { Bytes = extent.Bytes + part.Length };
    }

    public bool CopyTo(string sha256, Stream target)
    {
        if (!extents.TryGetValue(sha256, out var extent))
        {
            return false;
        }

        var buffer = new byte[Math.Min(extent.Bytes, BufferBytes)];
        var copiedBytes = 0L;
        while (copiedBytes < extent.Bytes)
        {
            var wantedBytes = (int)Math.Min(buffer.Length, extent.Bytes - copiedBytes);
            var count = RandomAccess.Read(
                file.SafeFileHandle,
                buffer.AsSpan(0, wantedBytes),
                extent.Offset + copiedBytes
            );
            target.Write(buffer, 0, count);
            copiedBytes += count;
        }

        return true;
    }

    public void Dispose() => file.Dispose();

    private readonly record struct Extent(long Offset, long Bytes);
}
