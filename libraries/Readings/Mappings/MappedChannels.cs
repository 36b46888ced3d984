using Ostwald.Contracts.Readings;

namespace Ostwald.Readings.Mappings;

/// <summary>What follows from a mapping for each of its channels.</summary>
public static class MappedChannels
{
    /// <summary>Historians write 1e30, or the largest float, for "no value".</summary>
    public const double NoValueMagnitude = 1e29;

    /// <summary>In a channel of points, it stands for a bad value, which ends the value before it.</summary>
    public const double BadPoint = 1e30;

    /// <summary>Points are turned into one reading for each interval of this length.</summary>
    public const int PointGridSeconds = 60;

    private const double DefaultTotaliserGapIntervals = 1.5;
    private const long QuarterHourMilliseconds = 900_000;
    private const long MaxSnapMilliseconds = 5000;
    private const double ShortestSnappedIntervalSeconds = 600;

    /// <summary>How far after the start of its interval a reading's timestamp lies.</summary>
    public static long MarkMilliseconds(this Mapping mapping, Channel channel) =>
        mapping.Readings.Time.Marks == TimeMarks.End && !mapping.HasPoints(channel)
            ? (long)Math.Round(mapping.IntervalSeconds(channel) * 1000)
            : 0;

    /// <summary>
    /// An hourly value stamped 06:59:59 would fall into the hour before its own. So a long interval that starts just
    /// short of a quarter of an hour, on which every zone's hours start, is taken to start on it.
    /// </summary>
    public static long Snapped(long startMilliseconds, double intervalSeconds)
    {
        if (intervalSeconds < ShortestSnappedIntervalSeconds)
        {
            return startMilliseconds;
        }

        var earlyMilliseconds =
            ((-startMilliseconds % QuarterHourMilliseconds) + QuarterHourMilliseconds) % QuarterHourMilliseconds;
        return earlyMilliseconds <= MaxSnapMilliseconds ? startMilliseconds + earlyMilliseconds : startMilliseconds;
    }

    /// <summary>
    /// Whether the channel's values are those of instants, and stand for no interval: a totaliser's, or values that are
    /// stored on change.
    /// </summary>
    public static bool HasPoints(this Mapping mapping, Channel channel) =>
        mapping.Readings.Channels.GetValueOrDefault(channel) is { Constant: null } column
        && (column.Totaliser is not null || mapping.SamplingOf(channel) is Sampling.Stepped or Sampling.Linear);

    public static bool HasPoints(this Mapping mapping) => mapping.Readings.Channels.Keys.Any(mapping.HasPoints);

    /// <summary>Null if the mapping does not say.</summary>
    public static Sampling? SamplingOf(this Mapping mapping, Channel channel) =>
        mapping.Readings.Channels[channel].Sampling ?? mapping.Readings.Sampling;

    public static double LongestGapSeconds(this Mapping mapping, Channel channel) =>
        mapping.Readings.Channels[channel].LongestGapSeconds
        ?? mapping.Readings.LongestGapSeconds
        ?? (DefaultTotaliserGapIntervals * mapping.StatedIntervalSeconds(channel));

    /// <summary>Of the readings that are averaged.</summary>
    public static double IntervalSeconds(this Mapping mapping, Channel channel) =>
        mapping.HasPoints(channel) ? PointGridSeconds : mapping.StatedIntervalSeconds(channel);

    public static double StatedIntervalSeconds(this Mapping mapping, Channel channel) =>
        mapping.Readings.Channels.GetValueOrDefault(channel)?.IntervalSeconds ?? mapping.Readings.IntervalSeconds;

    /// <summary>Whether one gas channel is measured wet and another dry.</summary>
    public static bool MixesBases(this Mapping mapping) =>
        mapping.Readings.Channels.Values.Select(column => column.Basis).OfType<GasBasis>().Distinct().Count() > 1;

    /// <summary>The ratio comes from ammonia and primary air where it is not logged itself.</summary>
    public static bool DerivesAmmoniaRatio(this Mapping mapping)
    {
        var channels = mapping.Readings.Channels;
        return !channels.ContainsKey(Channel.AmmoniaAirRatio)
            && channels.ContainsKey(Channel.AmmoniaFlow)
            && channels.ContainsKey(Channel.PrimaryAirFlow);
    }

    /// <summary>The channels that are read from a column, and are not constants.</summary>
    public static IEnumerable<Channel> Columns(this Mapping mapping) =>
        mapping.Readings.Channels.Where(mapped => mapped.Value.Constant is null).Select(mapped => mapped.Key).Order();

    internal static IEnumerable<string> ColumnNames(this Mapping mapping) =>
        mapping.Columns().Select(channel => mapping.Readings.Channels[channel].Column!);

    /// <summary>A column's name and its aliases.</summary>
    public static IEnumerable<string> Names(this ChannelMapping column) =>
        column.Column is null ? [] : [column.Column, .. column.Aliases ?? []];

    public static Dictionary<Channel, ChannelRate> Rates(this Mapping mapping)
    {
        var rates = mapping.Readings.Channels.ToDictionary(
            mapped => mapped.Key,
            mapped => new ChannelRate(3600 / mapping.IntervalSeconds(mapped.Key), mapped.Value.Constant is not null)
        );
        if (mapping.DerivesAmmoniaRatio())
        {
            rates[Channel.AmmoniaAirRatio] = rates[Channel.AmmoniaFlow];
        }

        return rates;
    }
}
