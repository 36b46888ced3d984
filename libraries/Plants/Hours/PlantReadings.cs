using System.Collections.Immutable;
using Ostwald.Contracts.Readings;

namespace Ostwald.Plants.Hours;

/// <summary>A plant's hours and production log: all that the other services know of its readings.</summary>
public sealed record PlantReadings(
    IReadOnlyDictionary<Channel, ChannelRate> Channels,
    HourSeries Hours,
    ImmutableDictionary<DateOnly, ProductionDay> Production
)
{
    public static PlantReadings None { get; } =
        new(ImmutableDictionary<Channel, ChannelRate>.Empty, HourSeries.Empty, []);

    public PlantReadings Apply(ReadingsChange change) =>
        new(
            change.Channels ?? Channels,
            (change.Channels is null ? Hours : HourSeries.Empty).With(change.Hours?.Rows() ?? []),
            Production
                .SetItems(change.Production?.Select(day => KeyValuePair.Create(day.Date, day)) ?? [])
                .RemoveRange(change.WithdrawnDays ?? [])
        );
}
