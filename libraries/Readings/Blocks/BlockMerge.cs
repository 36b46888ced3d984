using Ostwald.Contracts.Readings;
using Ostwald.Plants.Time;

namespace Ostwald.Readings.Blocks;

/// <summary>
/// Joins parts of one hour. A repeated reading counts once, a value fills a gap, and two values for one time are a
/// conflict.
/// </summary>
public static class BlockMerge
{
    public static BlockPart Merge(IReadOnlyList<BlockPart> parts, PlantClock clock)
    {
        if (parts is [var only] && IsAscending(only.Block.OffsetsMilliseconds))
        {
            return only;
        }

        int[] offsets = [.. parts.SelectMany(part => part.Block.OffsetsMilliseconds)];
        var inOrder = IsAscending(offsets);
        if (!inOrder)
        {
            offsets = [.. offsets.Distinct().Order()];
        }

        var merged = new ReadingBlock(parts[0].Block.HourStartUnixSeconds, offsets, new double[]?[Channels.Count]);
        var lines = new int[offsets.Length];
        var rowsBefore = 0;
        foreach (var part in parts)
        {
            var mergedRows = inOrder ? [.. Enumerable.Range(rowsBefore, part.Block.Count)] : RowsIn(merged, part.Block);
            rowsBefore += part.Block.Count;
            CopyLines(part, mergedRows, lines);
            for (var channel = 0; channel < Channels.Count; channel++)
            {
                if (part.Block.Values[channel] is not { } values)
                {
                    continue;
                }

                merged.Values[channel] ??= Missing(offsets.Length);
                var conflictingRow = CopyValues(values, mergedRows, merged.Values[channel]!, part.Overrides);
                if (conflictingRow >= 0)
                {
                    throw MergeConflict.Refusal(parts, part, (Channel)channel, conflictingRow, clock);
                }
            }
        }

        return new BlockPart(merged, parts[^1].File, lines, parts[^1].Overrides);
    }

    /// <summary>
    /// How many values <paramref name="merged"/> adds to <paramref name="stored"/>, and how many it changes.
    /// </summary>
    public static (int Added, int Replaced) Difference(ReadingBlock? stored, ReadingBlock merged)
    {
        var added = 0;
        var replaced = 0;
        var storedRows = stored is null ? [] : RowsIn(stored, merged);
        for (var channel = 0; channel < Channels.Count; channel++)
        {
            if (merged.Values[channel] is not { } values)
            {
                continue;
            }

            var storedValues = stored?.Values[channel];
            for (var row = 0; row < merged.Count; row++)
            {
                var before = storedValues is null || storedRows[row] < 0 ? double.NaN : storedValues[storedRows[row]];
                if (double.IsNaN(before) && !double.IsNaN(values[row]))
                {
                    added++;
                }
                else if (!double.IsNaN(before) && before != values[row])
                {
                    replaced++;
                }
            }
        }

        return (added, replaced);
    }

    public static bool HaveSameReadings(ReadingBlock left, ReadingBlock right) =>
        Difference(left, right) == (0, 0) && Difference(right, left) == (0, 0);

    /// <summary>A column in which every reading is missing.</summary>
    public static double[] Missing(int count)
    {
        var values = new double[count];
        Array.Fill(values, double.NaN);
        return values;
    }

    /// <summary>
    /// For each row of <paramref name="block"/>, the row of <paramref name="sorted"/> with the same time. It is
    /// negative where there is none.
    /// </summary>
    private static int[] RowsIn(ReadingBlock sorted, ReadingBlock block) =>
        Array.ConvertAll(block.OffsetsMilliseconds, offset => Array.BinarySearch(sorted.OffsetsMilliseconds, offset));

    private static void CopyLines(BlockPart part, int[] mergedRows, int[] mergedLines)
    {
        if (part.Lines is null)
        {
            return;
        }

        for (var row = 0; row < mergedRows.Length; row++)
        {
            mergedLines[mergedRows[row]] = part.Lines[row];
        }
    }

    /// <summary>Returns the first row that conflicts with what is already merged, or -1.</summary>
    private static int CopyValues(double[] values, int[] mergedRows, double[] merged, bool overrides)
    {
        for (var row = 0; row < mergedRows.Length; row++)
        {
            if (double.IsNaN(values[row]))
            {
                continue;
            }

            var known = merged[mergedRows[row]];
            if (!overrides && !double.IsNaN(known) && known != values[row])
            {
                return row;
            }

            merged[mergedRows[row]] = values[row];
        }

        return -1;
    }

    private static bool IsAscending(int[] offsets)
    {
        for (var row = 1; row < offsets.Length; row++)
        {
            if (offsets[row] <= offsets[row - 1])
            {
                return false;
            }
        }

        return true;
    }
}
