namespace Ostwald.Readings.Hours;

/// <summary>
/// Bytes that are appended and read back. The latest are in memory, so a small input never opens the scratch space.
/// </summary>
internal sealed class Spill(Func<Stream> openScratch) : IDisposable
{
    private const int HeldBytes = 8 << 20;

    private readonly MemoryStream held = new();
    private Stream? scratch;
    private long flushedBytes;

    /// <summary>Returns where they start.</summary>
    public long Append(byte[] bytes)
    {
        if (held.Length + bytes.Length > HeldBytes)
        {
            scratch ??= openScratch();
            scratch.Position = flushedBytes;
            held.WriteTo(scratch);
            flushedBytes += held.Length;
            held.SetLength(0);
        }

        held.Seek(0, SeekOrigin.End);
        var offset = flushedBytes + held.Position;
        held.Write(bytes);
        return offset;
    }

    /// <summary>Reads some or all of what one call appended.</summary>
    public byte[] Read(long offset, int count)
    {
        var isFlushed = offset < flushedBytes;
        var source = isFlushed ? scratch! : held;
        source.Position = isFlushed ? offset : offset - flushedBytes;
        var bytes = new byte[count];
        source.ReadExactly(bytes);
        return bytes;
    }

    public void Dispose()
    {
        scratch?.Dispose();
        held.Dispose();
    }
}
