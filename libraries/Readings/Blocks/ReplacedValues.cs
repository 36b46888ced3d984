using Ostwald.Contracts.Readings;
using Ostwald.Plants.Time;
using Ostwald.Readings.Mappings;

namespace Ostwald.Readings.Blocks;

public static class ReplacedValues
{
    /// <summary>Each value of an hour's earlier block that its later one has otherwise, or lacks.</summary>
    public static IEnumerable<ReplacedValue> Between(ReadingBlock earlier, ReadingBlock later, PlantClock clock)
    {
        for (var row = 0; row < earlier.Count; row++)
        {
            var laterRow = Array.BinarySearch(later.OffsetsMilliseconds, earlier.OffsetsMilliseconds[row]);
            var time = clock.At(DateTimeOffset.FromUnixTimeMilliseconds(earlier.UnixMillisecondsAt(row)));
            foreach (var channel in Enum.GetValues<Channel>())
            {
                var now = laterRow < 0 ? null : ValueAt(later, channel, laterRow);
                if (ValueAt(earlier, channel, row) is { } was && was != now)
                {
                    yield return new ReplacedValue(time, channel, was, now);
                }
            }
        }
    }

    private static double? ValueAt(ReadingBlock block, Channel channel, int row) =>
        block.Values[(int)channel] is { } values && Math.Abs(values[row]) < MappedChannels.NoValueMagnitude
            ? values[row]
            : null;
}
