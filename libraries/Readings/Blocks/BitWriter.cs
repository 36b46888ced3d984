using System.Buffers;
using System.Buffers.Binary;
using System.Runtime.CompilerServices;

namespace Ostwald.Readings.Blocks;

/// <summary>Writes bits, least significant first, at most 56 at a time.</summary>
internal sealed class BitWriter : IDisposable
{
    private const int FirstCapacityBytes = 64 << 10;

    // The longest code is an escape: its zeros, a one, and a whole word.
    private const int MaxRiceBytes = 11;

    private byte[] buffer = ArrayPool<byte>.Shared.Rent(FirstCapacityBytes);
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

    /// <summary>
    /// Writes each number as its quotient in zeros, a one, and its remainder of <paramref name="width"/> bits. If the
    /// quotient reaches <paramref name="escape"/>, writes that many zeros, a one, and the whole word.
    /// </summary>
    public void WriteRice(ReadOnlySpan<long> numbers, int width, int escape)
    {
        Reserve(numbers.Length * MaxRiceBytes);

        // As locals, the writer's state can stay in registers through the loop.
        var bytes = buffer;
        var at = length;
        var bits = pending;
        var count = pendingBits;
        foreach (ulong number in numbers)
        {
            var quotient = number >> width;
            if (quotient < (ulong)escape)
            {
                var remainder = number & ((1UL << width) - 1);
                var code = ((remainder << 1) | 1) << (int)quotient;
                Put(bytes, ref at, ref bits, ref count, code, (int)quotient + 1 + width);
            }
            else
            {
                var lowHalf = number & uint.MaxValue;
                var code = ((lowHalf << 1) | 1) << escape;
                Put(bytes, ref at, ref bits, ref count, code, escape + 1 + 32);
                Put(bytes, ref at, ref bits, ref count, number >> 32, 32);
            }
        }

        length = at;
        pending = bits;
        pendingBits = count;
    }

    public ReadOnlySpan<byte> Finish() => buffer.AsSpan(0, length + (pendingBits > 0 ? 1 : 0));

    public void Dispose() => ArrayPool<byte>.Shared.Return(buffer);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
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
