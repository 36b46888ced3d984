using Ostwald.Contracts.Plants;

namespace Ostwald.Contracts.Readings;

public sealed record LiveBatch(IReadOnlyList<LiveReading> Readings)
{
    public const int MaxReadings = 10_000;
}

/// <summary>Values are in the units of the plant's mapping, and the time marks what the mapping says. One that is missing is null or left out.</summary>
public sealed record LiveReading(PlantTime Time, IReadOnlyDictionary<Channel, double> Values);
