using System.IO.Hashing;
using Ostwald.Contracts.Refusals;

namespace Ostwald.Tables.Files;

/// <summary>Unpacked content that is refused once it passes its limit, or ends with the wrong checksum.</summary>
internal sealed class ExpandingStream(Stream inner, string name, long allowedBytes, uint? crc32 = null) : Stream
{
    private readonly Crc32 checksum = new();
    private long readBytes;

    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => false;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => readBytes;
        set => throw new NotSupportedException();
    }

    public static TooLargeException TooLarge(string name) =>
        new(
            $"This file expands past the limit: {FileLimits.MaxExpansionRatio} times its size, "
                + $"{FileLimits.MaxExpandedBytes >> 30} GiB, {FileLimits.MaxArchiveEntries:N0} entries, "
                + $"or {FileLimits.MaxWorkbookBytes >> 20} MiB for a workbook.",
            new Place(name)
        );

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override int Read(Span<byte> buffer)
    {
        int count;
        try
        {
            count = inner.Read(buffer);
        }
        catch (InvalidDataException fault)
        {
            throw Damage.Refusal(name, fault.Message);
        }

        readBytes += count;
        if (readBytes > allowedBytes)
        {
            throw TooLarge(name);
        }

        if (crc32 is { } expected)
        {
            checksum.Append(buffer[..count]);
            var isAtEnd = count == 0 && !buffer.IsEmpty;
            if (isAtEnd && checksum.GetCurrentHashAsUInt32() != expected)
            {
                throw Damage.Refusal(name, "Its checksum is wrong.");
            }
        }

        return count;
    }

    public override void Flush() { }

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        if (disposing)
        {
            inner.Dispose();
        }

        base.Dispose(disposing);
    }
}
