using System.Buffers;
using System.Buffers.Binary;
using System.Numerics;

namespace Ostwald.Readings.Blocks;

/// <summary>Bits, least significant first, at most 56 at a time.</summary>
internal sealed class BitWriter : IDisposable
{
    private byte[] buffer = ArrayPool<byte>.Shared.Rent(64 << 10);
    private int length;
    private ulong pending;
    private int pendingBits;

    public void Write(ulong value, int bits)
    {
        Reserve(sizeof(ulong));
        Put(buffer, ref length, ref pending, ref pendingBits, value, bits);
    }

    public void WriteWord(ulong value)
    {
        Write(value & uint.MaxValue, 32);
        Write(value >> 32, 32);
    }

    /// <summary>Each number as its quotient in zeros, a one, and its remainder; or as <paramref name="escape"/> zeros, a one, and a whole word.</summary>
    public void WriteRice(ReadOnlySpan<long> numbers, int width, int escape)
    {
        Reserve(numbers.Length * 11);
        var (bytes, at, bits, count) = (buffer, length, pending, pendingBits);
        foreach (ulong number in numbers)
        {
            var quotient = number >> width;
            if (quotient < (ulong)escape)
            {
                Put(
                    bytes,
                    ref at,
                    ref bits,
                    ref count,
                    (((number & ((1UL << width) - 1)) << 1) | 1) << (int)quotient,
                    (int)quotient + 1 + width
                );
            }
            else
            {
                Put(bytes, ref at, ref bits, ref count, (((number & uint.MaxValue) << 1) | 1) << escape, escape + 33);
                Put(bytes, ref at, ref bits, ref count, number >> 32, 32);
            }
        }

        (length, pending, pendingBits) = (at, bits, count);
    }

    public ReadOnlySpan<byte> Finish() => buffer.AsSpan(0, length + (pendingBits > 0 ? 1 : 0));

    public void Dispose() => ArrayPool<byte>.Shared.Return(buffer);

    [System.Runtime.CompilerServices.MethodImpl(System.Runtime.CompilerServices.MethodImplOptions.AggressiveInlining)]
    private static void Put(byte[] bytes, ref int at, ref ulong pending, ref int pendingBits, ulong value, int bits)
    {
        pending |= value << pendingBits;
        pendingBits += bits;
        BinaryPrimitives.WriteUInt64LittleEndian(bytes.AsSpan(at), pending);
        at += pendingBits >> 3;
        pending >>= pendingBits & ~7;
        pendingBits &= 7;
    }

    private void Reserve(int bytes)
    {
        if (length + bytes + sizeof(ulong) > buffer.Length)
        {
            var larger = ArrayPool<byte>.Shared.Rent(2 * (length + bytes + sizeof(ulong)));
            buffer.CopyTo(larger, 0);
            ArrayPool<byte>.Shared.Return(buffer);
            buffer = larger;
        }
    }
}

internal sealed class BitReader(byte[] bytes, int startByte)
{
    private readonly byte[] padded = [.. bytes, .. new byte[sizeof(ulong)]];
    private long position = startByte * 8L;

    public ulong Read(int bits)
    {
        var value = Peek() & ((1UL << bits) - 1);
        position += bits;
        return value;
    }

    public ulong ReadWord() => Read(32) | (Read(32) << 32);

    public int ReadUnary(int most)
    {
        var zeros = Math.Min(BitOperations.TrailingZeroCount(Peek()), most);
        position += zeros + 1;
        return zeros;
    }

    private ulong Peek() =>
        position <= (padded.Length - sizeof(ulong)) * 8L
            ? BinaryPrimitives.ReadUInt64LittleEndian(padded.AsSpan((int)(position >> 3))) >> (int)(position & 7)
            : throw new InvalidDataException("This block of readings is cut short.");
}
