using Ostwald.Acquisition.Rules.Mappings;
using Ostwald.Contracts.Readings;
using Ostwald.SharedRules.Time;

namespace Ostwald.Acquisition.Rules.Blocks;

public static class LiveRows
{
    /// <summary>One block for each clock hour. A row is the start of its interval and its values; one with no value is dropped.</summary>
    public static IEnumerable<ReadingBlock> Blocks(IEnumerable<(long UnixMilliseconds, Func<Channel, double?> ValueOf)> rows, Mapping mapping)
    {
        var clock = PlantClock.For(mapping.TimeZone);
        var channels = mapping.Columns().ToList();
        return rows.Where(row => channels.Exists(channel => row.ValueOf(channel) is not (null or double.NaN)))
            .GroupBy(row => clock.HourOf((long)Math.Floor(row.UnixMilliseconds / 1000.0)).Start)
            .Select(hour => new ReadingBlock(
                hour.Key,
                [.. hour.Select(row => (int)(row.UnixMilliseconds - (hour.Key * 1000)))],
                [.. Enum.GetValues<Channel>().Select(channel => channels.Contains(channel) ? hour.Select(row => row.ValueOf(channel) ?? double.NaN).ToArray() : null)]));
    }
}
