using Ostwald.Contracts.Readings;
using Ostwald.Events.Snapshots;

namespace Ostwald.Plants.Hours;

/// <summary>A plant's hourly means, in pages.</summary>
public static class HourSeries
{
    public static HourPages<HourlyMeans> Empty { get; } =
        new(new PageFormat<HourlyMeans>(Encode, Decode), hour => hour.StartUnixSeconds);

    // The count, and then for each hour: its start, a bit for each channel that it has, and their means and counts.
    private static byte[] Encode(HourlyMeans[] hours)
    {
        using var content = new MemoryStream();
        using var writer = new BinaryWriter(content);
        writer.Write(hours.Length);
        foreach (var hour in hours)
        {
            var channels = ChannelBitsOf(hour);
            writer.Write(hour.StartUnixSeconds);
            writer.Write(channels);
            for (var channel = 0; channel < Channels.Count; channel++)
            {
                if (Has(channels, channel))
                {
                    writer.Write(hour.Means[channel]);
                    writer.Write(hour.Counts[channel]);
                }
            }
        }

        return content.ToArray();
    }

    private static HourlyMeans[] Decode(byte[] content)
    {
        using var reader = new BinaryReader(new MemoryStream(content));
        var hours = new HourlyMeans[reader.ReadInt32()];
        for (var index = 0; index < hours.Length; index++)
        {
            var hour = HourlyMeans.Empty(reader.ReadInt64());
            var channels = reader.ReadInt32();
            for (var channel = 0; channel < Channels.Count; channel++)
            {
                if (Has(channels, channel))
                {
                    hour.Means[channel] = reader.ReadDouble();
                    hour.Counts[channel] = reader.ReadInt32();
                }
            }

            hours[index] = hour;
        }

        return hours;
    }

    private static int ChannelBitsOf(HourlyMeans hour)
    {
        var bits = 0;
        for (var channel = 0; channel < Channels.Count; channel++)
        {
            if (hour.Counts[channel] > 0)
            {
                bits |= 1 << channel;
            }
        }

        return bits;
    }

    private static bool Has(int channelBits, int channel) => (channelBits & (1 << channel)) != 0;
}
