namespace Ostwald.Contracts.Readings;

/// <summary>
/// How many readings a full hour of a mapped channel has. A constant channel is a stated value, not a measured one.
/// </summary>
public sealed record ChannelRate(double ReadingsPerHour, bool Constant = false);

public sealed record ProductionDay(DateOnly Date, double Tonnes, double ConcentrationPercent = 100);

/// <summary>New channels discard every hour: the changes that follow give them again under the new mapping.</summary>
public sealed record ReadingsChange(
    IReadOnlyDictionary<Channel, ChannelRate>? Channels = null,
    HourBatch? Hours = null,
    IReadOnlyList<ProductionDay>? Production = null,
    IReadOnlyList<DateOnly>? WithdrawnDays = null
);
