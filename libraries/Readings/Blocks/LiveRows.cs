using Ostwald.Contracts.Json;
using Ostwald.Contracts.Readings;
using Ostwald.Contracts.Refusals;
using Ostwald.Plants.Time;
using Ostwald.Readings.Mappings;

namespace Ostwald.Readings.Blocks;

/// <summary>Readings that come one by one, and not from a file.</summary>
public static class LiveRows
{
    /// <summary>A batch as one sound block for each hour. A logger whose clock is over a day fast would stretch an open campaign, and is refused.</summary>
    public static List<ReadingBlock> Of(LiveBatch batch, Mapping mapping, DateTimeOffset now)
    {
        BadInputException.Unless(
            batch.Readings.Count <= LiveBatch.MaxReadings,
            "readings",
            $"A batch may have at most {LiveBatch.MaxReadings:N0} readings."
        );
        var (clock, zone, mapped) = (
            PlantClock.For(mapping.TimeZone),
            PlantClock.For(mapping.Readings.Time.Zone ?? mapping.TimeZone),
            mapping.Columns().ToHashSet()
        );
        var rows = new List<(long, Func<Channel, double?>)>();
        foreach (var (index, reading) in batch.Readings.Index())
        {
            var time = zone.Resolve(reading.Time, $"readings[{index}].time");
            BadInputException.Unless(
                time <= now.AddDays(1),
                $"readings[{index}].time",
                "This time is over a day ahead. Is the logger's clock right?"
            );
            foreach (var stray in reading.Values.Keys.Where(channel => !mapped.Contains(channel)))
            {
                throw BadInputException.At(
                    $"readings[{index}].values",
                    $"The plant maps no column to {OstwaldJson.NameOf(stray)}."
                );
            }

            long StartOf(Channel channel) =>
                MappedChannels.Snapped(
                    time.ToUnixTimeMilliseconds() - mapping.MarkMilliseconds(channel),
                    mapping.IntervalSeconds(channel)
                );
            var usable = reading.Values.Where(value =>
                Math.Abs(value.Value) < MappedChannels.NoValueMagnitude
                && mapping.Readings.Sentinels?.Contains(value.Value) != true
            );
            foreach (
                var together in usable
                    .GroupBy(value => StartOf(value.Key))
                    .Select(group => (Start: group.Key, Values: group.ToDictionary()))
            )
            {
                rows.Add(
                    (together.Start, channel =>
                        together.Values.TryGetValue(channel, out var value) ? value + 0.0 : null
                    )
                );
            }
        }

        return
        [
            .. Blocks(rows, mapping)
                .Select(block => BlockMerge.Merge([new BlockPart(block, "this batch")], clock).Block),
        ];
    }

    /// <summary>One block for each clock hour. A row is the start of its interval and its values; one with no value is dropped.</summary>
    public static IEnumerable<ReadingBlock> Blocks(
        IEnumerable<(long UnixMilliseconds, Func<Channel, double?> ValueOf)> rows,
        Mapping mapping
    )
    {
        var clock = PlantClock.For(mapping.TimeZone);
        var channels = mapping.Columns().ToList();
        return rows.Where(row => channels.Exists(channel => row.ValueOf(channel) is not (null or double.NaN)))
            .GroupBy(row => clock.HourOf((long)Math.Floor(row.UnixMilliseconds / 1000.0)).Start)
            .Select(hour => new ReadingBlock(
                hour.Key,
                [.. hour.Select(row => (int)(row.UnixMilliseconds - (hour.Key * 1000)))],
                [
                    .. Enum.GetValues<Channel>()
                        .Select(channel =>
                            channels.Contains(channel)
                                ? hour.Select(row => row.ValueOf(channel) ?? double.NaN).ToArray()
                                : null
                        ),
                ]
            ));
    }
}
