using Ostwald.Contracts.Quality;
using Ostwald.Contracts.Readings;

namespace Ostwald.Plants.Hours;

/// <summary>A clock hour's valid, calibrated means in internal units. Its start is in the plant's time.</summary>
/// <remarks>It is a view of the stored means, since thousands of hours are made for each calculation.</remarks>
public sealed class Hour
{
    private readonly HourlyMeans? stored;
    private readonly ChannelRule[] rules;

    /// <param name="stored">Null for an hour without readings.</param>
    /// <param name="rules">Indexed by channel.</param>
    internal Hour(DateTimeOffset start, HourlyMeans? stored, ChannelRule[] rules)
    {
        Start = start;
        this.stored = stored;
        this.rules = rules;
    }

    public DateTimeOffset Start { get; }

    public double? this[Channel channel] =>
        rules[(int)channel].Function is { } function
            ? (function.Slope * Uncalibrated(channel)) + function.Intercept
            : Uncalibrated(channel);

    /// <summary>A valid mean, as the analyser gave it.</summary>
    public double? Uncalibrated(Channel channel) =>
        stored?.Counts[(int)channel] >= rules[(int)channel].ReadingsNeeded ? stored.Means[(int)channel] : null;
}

/// <summary>How many readings a channel needs for a valid mean, and the calibration function in force.</summary>
internal readonly record struct ChannelRule(int ReadingsNeeded, CalibrationFunction? Function);
