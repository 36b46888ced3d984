using System.Buffers;
using Ostwald.Tables.Cells;

namespace Ostwald.Readings.Exports;

/// <summary>One chunk's rows of one series, in file order, in rented arrays.</summary>
internal sealed class ParsedSeries(int columns, int capacity) : IDisposable
{
    private const int MaxLine = int.MaxValue / 2;

    /// <summary>The NaN of a reading that the file calls bad, as against one that it leaves empty.</summary>
    public static double Bad { get; } = BitConverter.Int64BitsToDouble(0x7FF8_0000_0000_0001);

    public int Count { get; private set; }

    public Stamp[] Stamps { get; private set; } = ArrayPool<Stamp>.Shared.Rent(capacity);

    public int[] Lines { get; private set; } = ArrayPool<int>.Shared.Rent(capacity);

    public double[][] Values { get; } =
    [.. Enumerable.Range(0, columns).Select(_ => ArrayPool<double>.Shared.Rent(capacity))];

    /// <summary>Rows in which every value is missing. Their times still tell the repeated autumn hour apart.</summary>
    public List<int> EmptyRows { get; } = [];

    /// <summary>Returns the new row's index.</summary>
    public int Add(Stamp stamp, long line)
    {
        if (Count == Stamps.Length)
        {
            Stamps = Doubled(Stamps);
            Lines = Doubled(Lines);
            for (var column = 0; column < Values.Length; column++)
            {
                Values[column] = Doubled(Values[column]);
            }
        }

        Stamps[Count] = stamp;
        Lines[Count] = (int)Math.Min(line, MaxLine);
        return Count++;
    }

    /// <summary>Turns each <see cref="Bad"/> reading into 1, and every other into a missing one.</summary>
    public void KeepOnlyBad()
    {
        EmptyRows.Clear();
        for (var row = 0; row < Count; row++)
        {
            var anyBad = false;
            foreach (var column in Values)
            {
                var isBad = BitConverter.DoubleToInt64Bits(column[row]) == BitConverter.DoubleToInt64Bits(Bad);
                column[row] = isBad ? 1 : double.NaN;
                anyBad |= isBad;
            }

            if (!anyBad)
            {
                EmptyRows.Add(row);
            }
        }
    }

    public void Dispose()
    {
        ArrayPool<Stamp>.Shared.Return(Stamps);
        ArrayPool<int>.Shared.Return(Lines);
        foreach (var column in Values)
        {
            ArrayPool<double>.Shared.Return(column);
        }
    }

    private static T[] Doubled<T>(T[] full)
    {
        var larger = ArrayPool<T>.Shared.Rent(2 * full.Length);
        full.CopyTo(larger, 0);
        ArrayPool<T>.Shared.Return(full);
        return larger;
    }
}
