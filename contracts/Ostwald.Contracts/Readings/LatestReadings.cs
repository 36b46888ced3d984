namespace Ostwald.Contracts.Readings;

/// <summary>
/// Each channel's latest minute, converted and before calibration. An hour that is still running counts.
/// </summary>
/// <param name="Time">Of the latest reading of any channel. Absent if the plant has none.</param>
public sealed record LatestReadings(DateTimeOffset? Time, IReadOnlyDictionary<Channel, LatestValue> Values);

public sealed record LatestValue(DateTimeOffset Time, double Value, string Unit);
