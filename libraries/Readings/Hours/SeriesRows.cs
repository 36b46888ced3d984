using Ostwald.Contracts.Readings;
using Ostwald.Plants.Numbers;
using Ostwald.Plants.Time;
using Ostwald.Readings.Blocks;
using Ostwald.Readings.Mappings;

namespace Ostwald.Readings.Hours;

/// <summary>Readings for people to look at: as logged, or converted and averaged by minute, hour or day.</summary>
public sealed class SeriesRows(Mapping mapping, IReadOnlyList<Invalidation> invalidations)
{
    private const int MinuteMilliseconds = 60_000;

    private readonly PlantClock clock = PlantClock.For(mapping.TimeZone);
    private readonly Channel[] channels = [.. mapping.Rates().Keys.Order()];

    public Dictionary<Channel, string> UnitsAt(Resolution resolution) =>
        resolution == Resolution.Raw
            ? mapping
                .Columns()
                .ToDictionary(channel => channel, channel => LoggedUnit(mapping.Readings.Channels[channel]))
            : channels.ToDictionary(channel => channel, channel => Units.Of(channel)[0].Name);

    public IEnumerable<SeriesRow> OfBlock(ReadingBlock block, Resolution resolution)
    {
        var converted = new HourlyAverager(mapping, invalidations).Convert(block);
        var rows = Enumerable.Range(0, block.Count);
        if (resolution != Resolution.Minute)
        {
            return rows.Select(row => AsLogged(block, converted, row));
        }

        return rows.GroupBy(row => block.UnixMillisecondsAt(row) / MinuteMilliseconds)
            .Select(minute => Averaged(clock.At(minute.Key * 60), channel => Usable(converted[(int)channel], minute)));
    }

    /// <summary>A day's mean is that of all its readings. <paramref name="hours"/> must be in order.</summary>
    public IEnumerable<SeriesRow> OfMeans(IEnumerable<HourlyMeans> hours, Resolution resolution)
    {
        foreach (var period in hours.GroupBy(hour => PeriodStart(hour, resolution)))
        {
            yield return Averaged(period.Key, channel => period.Select(hour => MeanOf(hour, channel)));
        }
    }

    private static string LoggedUnit(ChannelMapping column) =>
        column.Totaliser is null ? column.Unit : column.Unit.Split('/')[0];

    private static PartialMean MeanOf(HourlyMeans hour, Channel channel) =>
        new(hour.Means[(int)channel], hour.Counts[(int)channel]);

    private static IEnumerable<PartialMean> Usable(double[]? converted, IEnumerable<int> rows) =>
        rows.Where(row => IsUsable(converted, row)).Select(row => new PartialMean(converted![row], Count: 1));

    private static bool IsUsable(double[]? converted, int row) =>
        converted is not null && double.IsFinite(converted[row]);

    private DateTimeOffset PeriodStart(HourlyMeans hour, Resolution resolution)
    {
        var start = clock.At(hour.StartUnixSeconds);
        return resolution == Resolution.Day ? clock.Midnight(start.LocalDate()) : start;
    }

    private SeriesRow AsLogged(ReadingBlock block, double[]?[] converted, int row)
    {
        var logged = new Dictionary<Channel, double>();
        foreach (var channel in channels)
        {
            if (block.Values[(int)channel] is { } values && Math.Abs(values[row]) < MappedChannels.NoValueMagnitude)
            {
                logged[channel] = values[row];
            }
        }

        // Whether a point is used depends on its neighbours, and shows in the minutes.
        var unused = logged
            .Keys.Where(channel => !mapping.HasPoints(channel) && !IsUsable(converted[(int)channel], row))
            .ToList();
        var time = clock.At(DateTimeOffset.FromUnixTimeMilliseconds(block.UnixMillisecondsAt(row)));
        return new SeriesRow(time, logged) { Unused = unused.Count > 0 ? unused : null };
    }

    private SeriesRow Averaged(DateTimeOffset start, Func<Channel, IEnumerable<PartialMean>> partsOf)
    {
        var means = new Dictionary<Channel, double>();
        var counts = new Dictionary<Channel, int>();
        foreach (var channel in channels)
        {
            var parts = partsOf(channel).Where(part => part.Count > 0).ToList();
            if (parts.Count == 0)
            {
                continue;
            }

            // A lone mean is kept as it is, since multiplying and dividing could change its last bit.
            var count = parts.Sum(part => part.Count);
            means[channel] = parts is [var only] ? only.Mean : parts.Sum(part => part.Mean * part.Count) / count;
            counts[channel] = count;
        }

        return new SeriesRow(start, means) { Counts = counts };
    }

    private readonly record struct PartialMean(double Mean, int Count);
}
