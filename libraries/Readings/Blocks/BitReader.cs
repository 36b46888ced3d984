using System.Buffers.Binary;
using System.Numerics;

namespace Ostwald.Readings.Blocks;

/// <summary>Reads what <see cref="BitWriter"/> wrote: least significant bit first, at most 56 at a time.</summary>
internal sealed class BitReader(byte[] bytes, int startByte)
{
    // The padding lets a whole word be loaded at the last byte too.
    private readonly byte[] padded = [.. bytes, .. new byte[sizeof(ulong)]];
    private long positionBits = startByte * 8L;

    public ulong Read(int bits)
    {
        var value = Peek() & ((1UL << bits) - 1);
        positionBits += bits;
        return value;
    }

    public ulong ReadWord()
    {
        var low = Read(32);
        var high = Read(32);
        return low | (high << 32);
    }

    /// <summary>Counts the zeros before the next one, up to <paramref name="maxZeros"/>, and skips that one.</summary>
    public int ReadUnary(int maxZeros)
    {
        var zeros = Math.Min(BitOperations.TrailingZeroCount(Peek()), maxZeros);
        positionBits += zeros + 1;
        return zeros;
    }

    private ulong Peek()
    {
        if (positionBits > (padded.Length - sizeof(ulong)) * 8L)
        {
            throw new InvalidDataException("This block of readings is cut short.");
        }

        var word = BinaryPrimitives.ReadUInt64LittleEndian(padded.AsSpan((int)(positionBits >> 3)));
        return word >> (int)(positionBits & 7);
    }
}
