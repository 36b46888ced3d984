using System.Collections.Immutable;

namespace Ostwald.Contracts.Readings;

/// <summary>A plant's hours and production log: all that the other services know of its readings.</summary>
public sealed record PlantReadings(
    IReadOnlyDictionary<Channel, ChannelRate> Channels,
    HourSeries Hours,
    ImmutableDictionary<DateOnly, ProductionDay> Production)
{
    public static PlantReadings None { get; } = new(ImmutableDictionary<Channel, ChannelRate>.Empty, HourSeries.Empty, []);

    public PlantReadings Apply(ReadingsChange change) => new(
        change.Channels ?? Channels,
        (change.Channels is null ? Hours : HourSeries.Empty).With(change.Hours?.Rows() ?? []),
        Production.SetItems(change.Production?.Select(day => KeyValuePair.Create(day.Date, day)) ?? []).RemoveRange(change.WithdrawnDays ?? []));
}

/// <summary>How many readings a full hour of a mapped channel has. A constant channel is no signal.</summary>
public sealed record ChannelRate(double ReadingsPerHour, bool Constant = false);

public sealed record ProductionDay(DateOnly Date, double Tonnes, double ConcentrationPercent = 100);

/// <summary>New channels discard every hour: the changes that follow give them again under the new mapping.</summary>
public sealed record ReadingsChange(
    IReadOnlyDictionary<Channel, ChannelRate>? Channels = null,
    HourBatch? Hours = null,
    IReadOnlyList<ProductionDay>? Production = null,
    IReadOnlyList<DateOnly>? WithdrawnDays = null);
