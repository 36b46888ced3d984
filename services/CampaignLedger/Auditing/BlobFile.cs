using Ostwald.Audit.Replaying;

namespace Ostwald.CampaignLedger.Auditing;

/// <summary>Fetched blobs, end to end in one temporary file.</summary>
internal sealed class BlobFile(FileStream file) : IBlobSource, IDisposable
{
    private readonly Dictionary<string, (long Offset, long Bytes)> places = [];

    public bool Has(string sha256) => places.ContainsKey(sha256);

    /// <summary>A blob's parts must come one after another.</summary>
    public void Append(string sha256, ReadOnlySpan<byte> part)
    {
        var (offset, bytes) = places.GetValueOrDefault(sha256, (file.Length, 0));
        RandomAccess.Write(file.SafeFileHandle, part, offset + bytes);
        places[sha256] = (offset, bytes + part.Length);
    }

    public long BytesOf(string sha256) => places[sha256].Bytes;

    public bool CopyTo(string sha256, Stream target)
    {
        var found = places.TryGetValue(sha256, out var place);
        var buffer = new byte[Math.Min(place.Bytes, 1 << 20)];
        for (var done = 0L; done < place.Bytes; )
        {
            var count = RandomAccess.Read(
                file.SafeFileHandle,
                buffer.AsSpan(0, (int)Math.Min(buffer.Length, place.Bytes - done)),
                place.Offset + done
            );
            target.Write(buffer, 0, count);
            done += count;
        }

        return found;
    }

    public void Dispose() => file.Dispose();
}
