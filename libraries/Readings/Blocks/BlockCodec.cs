using System.Buffers.Binary;
using Ostwald.Contracts.Readings;

namespace Ostwald.Readings.Blocks;

/// <summary>The stored form of a block, which gives back every bit. docs/storage.md describes it.</summary>
public static class BlockCodec
{
    private const byte Format = 1;
    private const int HeaderBytes = 17;
    private const int MaxDecimals = 12;
    private const int NotDecimal = 15;
    private const double LargestWhole = 1L << 52;
    private const int MaxRows = 3_600_000;

    private static ReadOnlySpan<double> PowersOfTen =>
        [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12];

    public static byte[] Encode(ReadingBlock block)
    {
        var mask = 0;
        for (var channel = 0; channel < Channels.Count; channel++)
        {
            mask |= block.Values[channel] is null ? 0 : 1 << channel;
        }

        Span<byte> header = stackalloc byte[HeaderBytes];
        header[0] = Format;
        BinaryPrimitives.WriteInt64LittleEndian(header[1..], block.HourStartUnixSeconds);
        BinaryPrimitives.WriteInt32LittleEndian(header[9..], block.Count);
        BinaryPrimitives.WriteInt32LittleEndian(header[13..], mask);

        using var bits = new BitWriter();
        var numbers = GC.AllocateUninitializedArray<long>(block.Count);
        for (var row = 0; row < block.Count; row++)
        {
            numbers[row] = block.OffsetsMilliseconds[row] - (row == 0 ? 0 : block.OffsetsMilliseconds[row - 1]);
        }

        bits.Write((ulong)numbers[0], 32);
        RiceCode.Write(bits, numbers.AsSpan(1));
        foreach (var column in block.Values)
        {
            if (column is not null)
            {
                WriteColumn(bits, column, numbers);
            }
        }

        return [.. header, .. bits.Finish()];
    }

    public static ReadingBlock Decode(byte[] bytes)
    {
        if (
            bytes.Length < HeaderBytes
            || bytes[0] != Format
            || BinaryPrimitives.ReadInt32LittleEndian(bytes.AsSpan(9)) is not (> 0 and <= MaxRows and var count)
        )
        {
            throw new InvalidDataException("This is not a block of readings that this release can read.");
        }

        var mask = BinaryPrimitives.ReadInt32LittleEndian(bytes.AsSpan(13));
        var bits = new BitReader(bytes, HeaderBytes);
        var offsets = new int[count];
        offsets[0] = (int)bits.Read(32);
        var steps = RiceCode.Read(bits, count - 1);
        for (var row = 1; row < count; row++)
        {
            offsets[row] = offsets[row - 1] + (int)steps[row - 1];
        }

        return new ReadingBlock(
            BinaryPrimitives.ReadInt64LittleEndian(bytes.AsSpan(1)),
            offsets,
            [
                .. Enumerable
                    .Range(0, Channels.Count)
                    .Select(channel => (mask >> channel & 1) == 1 ? ReadColumn(bits, count) : null),
            ]
        );
    }

    // Instruments print few decimals, so most columns are small whole numbers over a power of ten.
    private static void WriteColumn(BitWriter bits, double[] column, long[] numbers)
    {
        var values = HasGaps(column) ? Array.FindAll(column, value => !double.IsNaN(value)) : column;
        bits.Write(values.Length < column.Length ? 1UL : 0, 1);
        for (var row = 0; values.Length < column.Length && row < column.Length; row++)
        {
            bits.Write(double.IsNaN(column[row]) ? 0 : 1UL, 1);
        }

        var decimals = 0;
        while (decimals <= MaxDecimals && !TryScale(values, PowersOfTen[decimals], numbers))
        {
            decimals++;
        }

        bits.Write((ulong)(decimals > MaxDecimals ? NotDecimal : decimals), 4);
        if (decimals <= MaxDecimals)
        {
            RiceCode.Write(bits, numbers.AsSpan(0, values.Length));
            return;
        }

        foreach (var value in values)
        {
            bits.WriteWord(BitConverter.DoubleToUInt64Bits(value));
        }
    }

    private static bool HasGaps(double[] column)
    {
        foreach (var value in column)
        {
            if (double.IsNaN(value))
            {
                return true;
            }
        }

        return false;
    }

    private static bool TryScale(double[] values, double scale, long[] numbers)
    {
        for (var row = 0; row < values.Length; row++)
        {
            var whole = Math.Round(values[row] * scale);
            if (whole / scale != values[row] || Math.Abs(whole) >= LargestWhole)
            {
                return false;
            }

            numbers[row] = double.ConvertToIntegerNative<long>(whole);
        }

        return true;
    }

    private static double[] ReadColumn(BitReader bits, int count)
    {
        var hasGaps = bits.Read(1) == 1;
        var present = Enumerable.Range(0, count).Where(_ => !hasGaps || bits.Read(1) == 1).ToArray();
        var decimals = (int)bits.Read(4);
        var numbers = decimals <= MaxDecimals ? RiceCode.Read(bits, present.Length) : null;
        var column = BlockMerge.Missing(count);
        for (var index = 0; index < present.Length; index++)
        {
            column[present[index]] = numbers is null
                ? BitConverter.UInt64BitsToDouble(bits.ReadWord())
                : numbers[index] / PowersOfTen[decimals];
        }

        return column;
    }
}
