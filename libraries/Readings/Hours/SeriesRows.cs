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
            ? mapping.Columns().ToDictionary(channel => channel, channel => mapping.Readings.Channels[channel].Unit)
            : channels.ToDictionary(channel => channel, channel => Units.Of(channel)[0].Name);

    public IEnumerable<SeriesRow> OfBlock(ReadingBlock block, Resolution resolution)
    {
        var converted = new HourlyAverager(mapping, invalidations).Convert(block);
        IEnumerable<(double, int)> Usable(IEnumerable<int> rows, Channel channel) =>
            rows.Select(row => converted[(int)channel]?[row] ?? double.NaN)
                .Where(double.IsFinite)
                .Select(value => (value, 1));
        return resolution == Resolution.Minute
            ? Enumerable
                .Range(0, block.Count)
                .GroupBy(row => block.UnixMillisecondsAt(row) / MinuteMilliseconds)
                .Select(minute => Averaged(clock.At(minute.Key * 60), channel => Usable(minute, channel)))
            : Enumerable
                .Range(0, block.Count)
                .Select(row =>
                {
                    var logged = channels
                        .Where(channel => block.Values[(int)channel] is { } values && !double.IsNaN(values[row]))
                        .ToDictionary(channel => channel, channel => block.Values[(int)channel]![row]);
                    return new SeriesRow(
                        clock.At(DateTimeOffset.FromUnixTimeMilliseconds(block.UnixMillisecondsAt(row))),
                        logged
                    )
                    {
                        Unused = logged.Keys.Where(channel => !Usable([row], channel).Any()).ToList()
                            is { Count: > 0 } unused
                            ? unused
                            : null,
                    };
                });
    }

    /// <summary>A day's mean is that of all its readings. <paramref name="hours"/> must be in order.</summary>
    public IEnumerable<SeriesRow> OfMeans(IEnumerable<HourlyMeans> hours, Resolution resolution) =>
        hours
            .GroupBy(hour =>
                resolution == Resolution.Day
                    ? clock.Midnight(clock.At(hour.StartUnixSeconds).LocalDate())
                    : clock.At(hour.StartUnixSeconds)
            )
            .Select(period =>
                Averaged(period.Key, channel =>
                    period.Select(hour => (hour.Means[(int)channel], hour.Counts[(int)channel]))
                )
            );

    private SeriesRow Averaged(DateTimeOffset start, Func<Channel, IEnumerable<(double Mean, int Count)>> partsOf)
    {
        var parts = channels
            .Select(channel => (Channel: channel, Parts: partsOf(channel).Where(part => part.Count > 0).ToList()))
            .Where(one => one.Parts.Count > 0)
            .ToList();
        return new SeriesRow(
            start,
            parts.ToDictionary(
                one => one.Channel,
                one =>
                    one.Parts is [var only]
                        ? only.Mean
                        : one.Parts.Sum(part => part.Mean * part.Count) / one.Parts.Sum(part => part.Count)
            )
        )
        {
            Counts = parts.ToDictionary(one => one.Channel, one => one.Parts.Sum(part => part.Count)),
        };
    }
}
