namespace Ostwald.Contracts.Readings;

/// <summary>
/// One clock hour's means in internal units, indexed by <see cref="Channel"/>. A mean of no readings is 0.
/// </summary>
public sealed record HourlyMeans(long StartUnixSeconds, double[] Means, int[] Counts)
{
    public static HourlyMeans Empty(long startUnixSeconds) =>
        new(startUnixSeconds, new double[Channels.Count], new int[Channels.Count]);
}

/// <summary>Hours by column, as they are stored and sent. An hour replaces any earlier one with its start.</summary>
public sealed record HourBatch(long[] StartsUnixSeconds, IReadOnlyDictionary<Channel, ChannelMeans> Channels)
{
    public static HourBatch Of(IReadOnlyList<HourlyMeans> hours)
    {
        var columns = new Dictionary<Channel, ChannelMeans>();
        foreach (var channel in Enum.GetValues<Channel>())
        {
            if (hours.Any(hour => hour.Counts[(int)channel] > 0))
            {
                var means = hours.Select(hour => hour.Means[(int)channel]).ToArray();
                var counts = hours.Select(hour => hour.Counts[(int)channel]).ToArray();
                columns[channel] = new ChannelMeans(means, counts);
            }
        }

        return new HourBatch([.. hours.Select(hour => hour.StartUnixSeconds)], columns);
    }

    public IEnumerable<HourlyMeans> Rows()
    {
        for (var row = 0; row < StartsUnixSeconds.Length; row++)
        {
            var hour = HourlyMeans.Empty(StartsUnixSeconds[row]);
            foreach (var (channel, column) in Channels)
            {
                hour.Means[(int)channel] = column.Means[row];
                hour.Counts[(int)channel] = column.Counts[row];
            }

            yield return hour;
        }
    }
}

public sealed record ChannelMeans(double[] Means, int[] Counts);
