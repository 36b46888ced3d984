using Ostwald.Contracts.Readings;
using Ostwald.Plants.Numbers;
using Ostwald.Plants.Time;
using Ostwald.Readings.Blocks;
using Ostwald.Readings.Hours;
using Ostwald.Readings.Mappings;

namespace Ostwald.Readings.Points;

/// <summary>
/// Turns points into one reading a minute, each the time-weighted mean of its minute. Blocks keep the points as they
/// came, so an hour is the same however they were split into files, and in whatever order those arrived.
/// </summary>
/// <param name="blockAt">The stored block of an hour, if it has one.</param>
public sealed class PointGrid(
    Mapping mapping,
    IReadOnlyList<Invalidation> invalidations,
    Func<long, ReadingBlock?> blockAt
)
{
    private const long CellMilliseconds = 1000 * MappedChannels.PointGridSeconds;

    // A totaliser's rate is judged by its neighbours, and theirs by their own.
    private const int PointsBeyondHour = 3;

    private readonly PlantClock clock = PlantClock.For(mapping.TimeZone);
    private readonly Channel[] channels = [.. mapping.Columns().Where(mapping.HasPoints)];
    private readonly Dictionary<long, ReadingBlock?> nearBlocks = [];

    /// <summary>How far from an hour a point can bear on it.</summary>
    private long ReachSeconds =>
        (long)
            Math.Ceiling(
                channels.Max(channel =>
                    mapping.LongestGapSeconds(channel) * (IsTotaliser(channel) ? PointsBeyondHour : 1)
                )
            );

    /// <summary>The hours that those given can bear on, themselves included, in order.</summary>
    public IEnumerable<long> HoursAround(IEnumerable<long> hourStarts)
    {
        var reachSeconds = ReachSeconds;
        var next = long.MinValue;
        foreach (var start in hourStarts.Order())
        {
            var last = clock.HourOf(start).End + reachSeconds;
            for (
                next = Math.Max(next, clock.HourOf(start - reachSeconds).Start);
                next <= last;
                next = clock.HourOf(next).End
            )
            {
                yield return next;
            }
        }
    }

    /// <summary>
    /// An hour's readings, with no row if it has none. Asking for hours in order reads each block once.
    /// </summary>
    public ReadingBlock Block(long hourStart)
    {
        var around = HoursAround([hourStart]).ToList();
        foreach (var passed in nearBlocks.Keys.Where(hour => hour < around[0]).ToList())
        {
            nearBlocks.Remove(passed);
        }

        var parts = channels
            .Select(channel => Cells(channel, hourStart, Segments(channel, hourStart, around)))
            .ToList();
        if (Near(hourStart) is { } stored)
        {
            var regular = stored.Values.Select(
                (values, channel) => channels.Contains((Channel)channel) ? null : values
            );
            parts.Add(stored with { Values = [.. regular] });
        }

        return WithoutEmptyRows(BlockMerge.Merge(parts.ConvertAll(block => new BlockPart(block)), clock).Block);
    }

    private static ReadingBlock WithoutEmptyRows(ReadingBlock block)
    {
        var rows = Enumerable
            .Range(0, block.Count)
            .Where(row => block.Values.Any(values => values is not null && !double.IsNaN(values[row])))
            .ToArray();
        var kept = block.Values.Select(values => values is null ? null : Array.ConvertAll(rows, row => values[row]));
        return new ReadingBlock(
            block.HourStartUnixSeconds,
            Array.ConvertAll(rows, row => block.OffsetsMilliseconds[row]),
            [.. kept]
        );
    }

    private bool IsTotaliser(Channel channel) => mapping.Readings.Channels[channel].Totaliser is not null;

    private ReadingBlock? Near(long hour)
    {
        if (!nearBlocks.TryGetValue(hour, out var block))
        {
            block = blockAt(hour);
            nearBlocks[hour] = block;
        }

        return block;
    }

    private IEnumerable<Segment> Segments(Channel channel, long hourStart, List<long> around)
    {
        var before = around
            .Where(hour => hour < hourStart)
            .Reverse()
            .SelectMany(hour => Points(channel, hour).Reverse());
        var after = around.Where(hour => hour > hourStart).SelectMany(hour => Points(channel, hour));
        List<Point> points =
        [
            .. before.Take(PointsBeyondHour).Reverse(),
            .. Points(channel, hourStart),
            .. after.Take(PointsBeyondHour),
        ];

        var column = mapping.Readings.Channels[channel];
        var longestGapSeconds = mapping.LongestGapSeconds(channel);
        if (column.Totaliser is not { } totaliser)
        {
            return StoredOnChange.Segments(
                points,
                mapping.SamplingOf(channel) == Sampling.Linear,
                longestGapSeconds,
                clock
            );
        }

        var rateSeconds = UnitLabels.SecondsOf(Units.Get(channel, column.Unit));
        return new TotaliserRates(totaliser, longestGapSeconds, rateSeconds, points).Segments();
    }

    private IEnumerable<Point> Points(Channel channel, long hour)
    {
        if (Near(hour) is not { } block || block.Values[(int)channel] is not { } values)
        {
            yield break;
        }

        // A totaliser's limits are those of its rate, and the averager applies them.
        var column = mapping.Readings.Channels[channel];
        var struck = invalidations.Where(invalidation => invalidation.Channels.Contains(channel)).ToList();
        foreach (var (row, value) in values.Index().Where(value => !double.IsNaN(value.Item)))
        {
            var time = DateTimeOffset.FromUnixTimeMilliseconds(block.UnixMillisecondsAt(row));
            var isInRange =
                IsTotaliser(channel)
                || (
                    Limit.Within(value, column.Min, column.Max)
                    && !struck.Exists(one => one.From <= time && time < one.To)
                );
            var isGood = isInRange && value < MappedChannels.NoValueMagnitude;
            yield return new Point(block.UnixMillisecondsAt(row), isGood ? value : double.NaN);
        }
    }

    /// <summary>A minute has a reading if at least half of it is covered.</summary>
    private ReadingBlock Cells(Channel channel, long hourStart, IEnumerable<Segment> segments)
    {
        var start = 1000 * hourStart;
        var count = (int)((clock.HourOf(hourStart).End - hourStart) / MappedChannels.PointGridSeconds);
        var areas = new double[count];
        var covered = new long[count];
        foreach (var segment in segments)
        {
            var end = Math.Min(segment.ToMilliseconds, start + (count * CellMilliseconds));
            for (var from = Math.Max(segment.FromMilliseconds, start); from < end; )
            {
                var cell = (from - start) / CellMilliseconds;
                var to = Math.Min(end, start + ((cell + 1) * CellMilliseconds));
                areas[cell] += segment.ValueAt((from + to) / 2.0) * (to - from) / CellMilliseconds;
                covered[cell] += to - from;
                from = to;
            }
        }

        var values = new double[]?[Channels.Count];
        values[(int)channel] =
        [
            .. areas.Zip(covered, (area, length) =>
                2 * length >= CellMilliseconds ? area * ((double)CellMilliseconds / length) : double.NaN
            ),
        ];
        return new ReadingBlock(
            hourStart,
            [.. Enumerable.Range(0, count).Select(cell => (int)(cell * CellMilliseconds))],
            values
        );
    }
}
