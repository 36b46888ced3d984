using System.Buffers.Binary;
using Ostwald.Contracts.Readings;

namespace Ostwald.Readings.Blocks;

/// <summary>The stored form of a block, which gives back every bit. docs/storage.md describes it.</summary>
public static class BlockCodec
{
    private const byte Format = 1;
    private const int HourStartAt = 1;
    private const int RowCountAt = 9;
    private const int ChannelMaskAt = 13;
    private const int HeaderBytes = 17;

    private const int FirstOffsetBits = 32;
    private const int DecimalsBits = 4;
    private const int MaxDecimals = 12;

    // Written in place of the decimals when a column is stored as plain doubles.
    private const int NotDecimal = 15;
    private const double LargestWhole = 1L << 52;

    // One for each millisecond of an hour.
    private const int MaxRows = 3_600_000;

    // Beyond the year 2150, after which no time is read.
    private const long MaxUnixSeconds = 6_000_000_000;

    private static ReadOnlySpan<double> PowersOfTen =>
        [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12];

    public static byte[] Encode(ReadingBlock block)
    {
        Span<byte> header = stackalloc byte[HeaderBytes];
        header[0] = Format;
        BinaryPrimitives.WriteInt64LittleEndian(header[HourStartAt..], block.HourStartUnixSeconds);
        BinaryPrimitives.WriteInt32LittleEndian(header[RowCountAt..], block.Count);
        BinaryPrimitives.WriteInt32LittleEndian(header[ChannelMaskAt..], ChannelMask(block));

        using var bits = new BitWriter();
        var scratch = GC.AllocateUninitializedArray<long>(block.Count);
        WriteOffsets(bits, block.OffsetsMilliseconds, scratch);
        foreach (var column in block.Values)
        {
            if (column is not null)
            {
                WriteColumn(bits, column, scratch);
            }
        }

        return [.. header, .. bits.Finish()];
    }

    public static ReadingBlock Decode(byte[] bytes)
    {
        var hasHeader = bytes.Length >= HeaderBytes && bytes[0] == Format;
        var rowCount = hasHeader ? BinaryPrimitives.ReadInt32LittleEndian(bytes.AsSpan(RowCountAt)) : 0;
        if (rowCount is <= 0 or > MaxRows)
        {
            throw new InvalidDataException("This is not a block of readings that this release can read.");
        }

        var hourStartUnixSeconds = BinaryPrimitives.ReadInt64LittleEndian(bytes.AsSpan(HourStartAt));
        var mask = BinaryPrimitives.ReadInt32LittleEndian(bytes.AsSpan(ChannelMaskAt));
        var bits = new BitReader(bytes, HeaderBytes);
        var offsets = ReadOffsets(bits, rowCount);
        var isPossible =
            Math.Abs((double)hourStartUnixSeconds) < MaxUnixSeconds
            && mask >>> Channels.Count == 0
            && !offsets.AsSpan().ContainsAnyExceptInRange(0, MaxRows - 1);
        if (!isPossible)
        {
            throw new InvalidDataException("This block of readings has a time or a channel that none can have.");
        }

        var values = new double[]?[Channels.Count];
        for (var channel = 0; channel < Channels.Count; channel++)
        {
            if ((mask & (1 << channel)) != 0)
            {
                values[channel] = ReadColumn(bits, rowCount);
            }
        }

        return new ReadingBlock(hourStartUnixSeconds, offsets, values);
    }

    private static int ChannelMask(ReadingBlock block)
    {
        var mask = 0;
        for (var channel = 0; channel < Channels.Count; channel++)
        {
            if (block.Values[channel] is not null)
            {
                mask |= 1 << channel;
            }
        }

        return mask;
    }

    private static void WriteOffsets(BitWriter bits, int[] offsets, long[] steps)
    {
        for (var row = 1; row < offsets.Length; row++)
        {
            steps[row] = offsets[row] - offsets[row - 1];
        }

        bits.Write((ulong)offsets[0], FirstOffsetBits);
        RiceCode.Write(bits, steps.AsSpan(1));
    }

    private static int[] ReadOffsets(BitReader bits, int rowCount)
    {
        var offsets = new int[rowCount];
        offsets[0] = (int)bits.Read(FirstOffsetBits);
        var steps = RiceCode.Read(bits, rowCount - 1);
        for (var row = 1; row < rowCount; row++)
        {
            offsets[row] = offsets[row - 1] + (int)steps[row - 1];
        }

        return offsets;
    }

    // Instruments print few decimals, so most columns are small whole numbers over a power of ten.
    private static void WriteColumn(BitWriter bits, double[] column, long[] wholeNumbers)
    {
        var values = WriteGaps(bits, column);
        for (var decimals = 0; decimals <= MaxDecimals; decimals++)
        {
            if (TryScale(values, PowersOfTen[decimals], wholeNumbers))
            {
                bits.Write((ulong)decimals, DecimalsBits);
                RiceCode.Write(bits, wholeNumbers.AsSpan(0, values.Length));
                return;
            }
        }

        bits.Write(NotDecimal, DecimalsBits);
        foreach (var value in values)
        {
            bits.WriteWord(BitConverter.DoubleToUInt64Bits(value));
        }
    }

    /// <summary>Writes which rows have a value, and returns those values.</summary>
    private static double[] WriteGaps(BitWriter bits, double[] column)
    {
        if (!HasGaps(column))
        {
            bits.Write(0, 1);
            return column;
        }

        bits.Write(1, 1);
        foreach (var value in column)
        {
            bits.Write(double.IsNaN(value) ? 0 : 1UL, 1);
        }

        return Array.FindAll(column, value => !double.IsNaN(value));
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

    private static bool TryScale(double[] values, double scale, long[] wholeNumbers)
    {
        for (var row = 0; row < values.Length; row++)
        {
            var whole = Math.Round(values[row] * scale);
            if (whole / scale != values[row] || Math.Abs(whole) >= LargestWhole)
            {
                return false;
            }

            wholeNumbers[row] = double.ConvertToIntegerNative<long>(whole);
        }

        return true;
    }

    private static double[] ReadColumn(BitReader bits, int rowCount)
    {
        var rows = ReadRowsWithValues(bits, rowCount);
        var decimals = (int)bits.Read(DecimalsBits);
        var column = BlockMerge.Missing(rowCount);
        if (decimals > MaxDecimals)
        {
            foreach (var row in rows)
            {
                column[row] = BitConverter.UInt64BitsToDouble(bits.ReadWord());
            }

            return column;
        }

        var wholeNumbers = RiceCode.Read(bits, rows.Count);
        for (var index = 0; index < rows.Count; index++)
        {
            column[rows[index]] = wholeNumbers[index] / PowersOfTen[decimals];
        }

        return column;
    }

    private static List<int> ReadRowsWithValues(BitReader bits, int rowCount)
    {
        var hasGaps = bits.Read(1) == 1;
        if (!hasGaps)
        {
            return [.. Enumerable.Range(0, rowCount)];
        }

        var rows = new List<int>(rowCount);
        for (var row = 0; row < rowCount; row++)
        {
            var hasValue = bits.Read(1) == 1;
            if (hasValue)
            {
                rows.Add(row);
            }
        }

        return rows;
    }
}
