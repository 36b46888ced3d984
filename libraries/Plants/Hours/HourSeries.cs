using System.Buffers;
using System.Buffers.Binary;
using Ostwald.Contracts.Readings;
using Ostwald.Events.Snapshots;

namespace Ostwald.Plants.Hours;

/// <summary>A plant's hourly means, in pages.</summary>
public static class HourSeries
{
    private const int HeadBytes = sizeof(long) + sizeof(int);
    private const int ChannelBytes = sizeof(double) + sizeof(int);
    private const int TypicalBytesPerHour = HeadBytes + (8 * ChannelBytes);

    public static HourPages<HourlyMeans> Empty { get; } =
        new(new PageFormat<HourlyMeans>(Encode, Decode), hour => hour.StartUnixSeconds);

    // The count, and then for each hour: its start, a bit for each channel that it has, and their means and counts.
    private static byte[] Encode(HourlyMeans[] hours)
    {
        var content = new ArrayBufferWriter<byte>(sizeof(int) + (hours.Length * TypicalBytesPerHour));
        BinaryPrimitives.WriteInt32LittleEndian(content.GetSpan(sizeof(int)), hours.Length);
        content.Advance(sizeof(int));
        foreach (var hour in hours)
        {
            var bytes = content.GetSpan(HeadBytes + (Channels.Count * ChannelBytes));
            var channels = ChannelBitsOf(hour);
            BinaryPrimitives.WriteInt64LittleEndian(bytes, hour.StartUnixSeconds);
            BinaryPrimitives.WriteInt32LittleEndian(bytes[sizeof(long)..], channels);
            var length = HeadBytes;
            for (var channel = 0; channel < Channels.Count; channel++)
            {
                if (Has(channels, channel))
                {
                    BinaryPrimitives.WriteDoubleLittleEndian(bytes[length..], hour.Means[channel]);
                    BinaryPrimitives.WriteInt32LittleEndian(bytes[(length + sizeof(double))..], hour.Counts[channel]);
                    length += ChannelBytes;
                }
            }

            content.Advance(length);
        }

        return content.WrittenSpan.ToArray();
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
