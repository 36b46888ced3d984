using Ostwald.Contracts.Readings;

namespace Ostwald.Plants.Hours;

/// <summary>A clock hour's valid, calibrated means in internal units. Its start is in the plant's time.</summary>
/// <param name="means">Indexed by channel, with NaN for a missing mean. Null for an hour without readings.</param>
public sealed class Hour(DateTimeOffset start, double[]? means)
{
    public DateTimeOffset Start { get; } = start;

    public double? this[Channel channel] =>
        means is null || double.IsNaN(means[(int)channel]) ? null : means[(int)channel];
}
