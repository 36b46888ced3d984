using System.Collections.Immutable;
using Ostwald.Contracts.Readings;

namespace Ostwald.Plants.Hours;

/// <summary>A plant's hours and production log: all that the other services know of its readings.</summary>
public sealed record PlantReadings(
    IReadOnlyDictionary<Channel, ChannelRate> Channels,
    HourPages<HourlyMeans> Hours,
    ImmutableDictionary<DateOnly, ProductionDay> Production
)
{
    public static PlantReadings None { get; } =
        new(ImmutableDictionary<Channel, ChannelRate>.Empty, HourSeries.Empty, []);

    public PlantReadings Apply(ReadingsChange change)
    {
        // New channels mean a new mapping, under which every hour is sent again.
        var keptHours = change.Channels is null ? Hours : HourSeries.Empty;
        var hours = keptHours.With(change.Hours?.Rows() ?? []);

        var loggedDays = change.Production?.Select(day => KeyValuePair.Create(day.Date, day)) ?? [];
        var production = Production.SetItems(loggedDays).RemoveRange(change.WithdrawnDays ?? []);
        return new PlantReadings(change.Channels ?? Channels, hours, production);
    }
}
