using System.Buffers;
using Ostwald.Contracts.Readings;
using Ostwald.Contracts.Refusals;
using Ostwald.Plants.Time;
using Ostwald.Readings.Blocks;
using Ostwald.Readings.Mappings;
using Ostwald.Tables.Files;

namespace Ostwald.Readings.Exports;

/// <summary>Cuts one series' rows into the clock hours in which their intervals start.</summary>
internal sealed class SeriesSlicer(
    Series series,
    Mapping mapping,
    LocalTimes times,
    InputFile input,
    string file,
    ImportTally tally
)
{
    private readonly PlantClock clock = PlantClock.For(mapping.TimeZone);
    private readonly long markMilliseconds = mapping.MarkMilliseconds(series.Values[0].Channel);
    private readonly double intervalSeconds = mapping.IntervalSeconds(series.Values[0].Channel);
    private readonly long latestMilliseconds = input.ArrivedAt?.AddDays(1).ToUnixTimeMilliseconds() ?? long.MaxValue;

    public LocalTimes Times => times;

    public List<BlockPart> Slice(ParsedSeries parsed)
    {
        var starts = ArrayPool<long>.Shared.Rent(parsed.Count);
        var rows = ArrayPool<int>.Shared.Rent(parsed.Count);
        var (count, inOrder) = FindStarts(parsed, starts, rows);
        if (!inOrder)
        {
            Array.Sort(starts, rows, 0, count);
        }

        var parts = new List<BlockPart>();
        var from = 0;
        while (from < count)
        {
            var (hourStart, hourEnd) = clock.HourOf((long)Math.Floor(starts[from] / 1000.0));
            var length = 1;
            while (from + length < count && starts[from + length] < hourEnd * 1000)
            {
                length++;
            }

            parts.Add(Part(parsed, hourStart, starts.AsSpan(from, length), rows.AsSpan(from, length), inOrder));
            from += length;
        }

        AddToTally(parsed, parts);
        ArrayPool<long>.Shared.Return(starts);
        ArrayPool<int>.Shared.Return(rows);
        return parts;
    }

    /// <summary>
    /// For each row that has a value, puts the start of its interval, in Unix milliseconds, in
    /// <paramref name="starts"/>, and its index in <paramref name="rows"/>.
    /// </summary>
    private (int Count, bool InOrder) FindStarts(ParsedSeries parsed, long[] starts, int[] rows)
    {
        var count = 0;
        var emptyRowsPassed = 0;
        var inOrder = true;
        for (var row = 0; row < parsed.Count; row++)
        {
            if (emptyRowsPassed < parsed.EmptyRows.Count && parsed.EmptyRows[emptyRowsPassed] == row)
            {
                PassEmptyRow(parsed, row);
                emptyRowsPassed++;
                continue;
            }

            var unixMilliseconds = times.ToUnixMilliseconds(parsed.Stamps[row], parsed.Lines[row]);
            if (unixMilliseconds > latestMilliseconds)
            {
                throw TooFarAhead(parsed, row);
            }

            var start = MappedChannels.Snapped(unixMilliseconds - markMilliseconds, intervalSeconds);
            inOrder &= count == 0 || start >= starts[count - 1];
            starts[count] = start;
            rows[count] = row;
            count++;
        }

        return (count, inOrder);
    }

    // Its time helps to tell the repeated autumn hour apart. But a column for each hour has the skipped spring hour
    // too.
    private void PassEmptyRow(ParsedSeries parsed, int row)
    {
        if (series.Time.HoursAfterMidnight is null)
        {
            times.ToUnixMilliseconds(parsed.Stamps[row], parsed.Lines[row]);
        }
    }

    // Such a row would stretch an open campaign to its date, with every hour between as downtime.
    private BadInputException TooFarAhead(ParsedSeries parsed, int row) =>
        new(
            $"{parsed.Stamps[row].ToPlantTime()} is over a day ahead, in the future. "
                + "Is the logger's clock right, and readings.time.dateOrder?",
            new Place(file, parsed.Lines[row])
        );

    private BlockPart Part(
        ParsedSeries parsed,
        long hourStart,
        ReadOnlySpan<long> starts,
        ReadOnlySpan<int> rows,
        bool inOrder
    )
    {
        var offsets = new int[starts.Length];
        for (var row = 0; row < offsets.Length; row++)
        {
            offsets[row] = (int)(starts[row] - (hourStart * 1000));
        }

        var adjacent = inOrder && rows[^1] - rows[0] == rows.Length - 1;
        var values = new double[]?[Channels.Count];
        for (var column = 0; column < parsed.Values.Length; column++)
        {
            values[(int)series.Values[column].Channel] = Pick(parsed.Values[column], rows, adjacent);
        }

        return new BlockPart(new ReadingBlock(hourStart, offsets, values), file, Pick(parsed.Lines, rows, adjacent));
    }

    private static T[] Pick<T>(T[] source, ReadOnlySpan<int> rows, bool adjacent)
    {
        var picked = GC.AllocateUninitializedArray<T>(rows.Length);
        if (adjacent)
        {
            source.AsSpan(rows[0], rows.Length).CopyTo(picked);
            return picked;
        }

        for (var row = 0; row < rows.Length; row++)
        {
            picked[row] = source[rows[row]];
        }

        return picked;
    }

    private void AddToTally(ParsedSeries parsed, List<BlockPart> parts)
    {
        if (parsed.Count == 0)
        {
            return;
        }

        foreach (var value in series.Values)
        {
            tally.Readings[value.Channel] = tally.Readings.GetValueOrDefault(value.Channel) + parsed.Count;
        }

        foreach (var block in parts.Select(part => part.Block))
        {
            tally.HourStarts.Add(block.HourStartUnixSeconds);
            tally.FirstMilliseconds = Math.Min(tally.FirstMilliseconds, block.UnixMillisecondsAt(0));
            tally.LastMilliseconds = Math.Max(tally.LastMilliseconds, block.UnixMillisecondsAt(block.Count - 1));
        }
    }
}
