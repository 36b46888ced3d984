using Ostwald.Contracts.Quality;
using Ostwald.Contracts.Readings;
using Ostwald.Plants.Numbers;
using Ostwald.Plants.Time;

namespace Ostwald.Plants.Hours;

/// <summary>
/// A plant's hours, keeping each mean that has its share of readings and applying the calibration functions.
/// </summary>
public sealed class HourTable
{
    private readonly Hour[] all;
    private readonly long[] startTicks;

    public HourTable(
        PlantReadings readings,
        PlantClock clock,
        double validShare,
        IReadOnlyList<CalibrationFunction> functions
    )
    {
        var quotas = readings
            .Channels.Select(mapped => new Quota(mapped.Key, validShare * mapped.Value.ReadingsPerHour))
            .ToArray();
        var calibrations = functions.ToArray();
        all = readings
            .Hours.Where(HasReadings)
            .Select(hour => Calibrated(clock.At(hour.StartUnixSeconds), ValidMeans(hour, quotas), calibrations))
            .ToArray();
        startTicks = Array.ConvertAll(all, hour => hour.Start.UtcTicks);
    }

    /// <summary>Every hour that has a reading, in order.</summary>
    public IReadOnlyList<Hour> All => all;

    /// <summary>
    /// The end of the latest hour with a reading. The rules have no clock, and take this for the present.
    /// </summary>
    public DateTimeOffset? End => All.Count == 0 ? null : All[^1].Start.AddHours(1);

    /// <summary>The hour with this start. One without readings has no means.</summary>
    public Hour At(DateTimeOffset start)
    {
        var index = Array.BinarySearch(startTicks, start.UtcTicks);
        return index >= 0 ? all[index] : new Hour(start, null);
    }

    private static bool HasReadings(HourlyMeans hour) => hour.Counts.AsSpan().ContainsAnyExcept(0);

    private static double[] ValidMeans(HourlyMeans hour, Quota[] quotas)
    {
        var means = new double[Channels.Count];
        Array.Fill(means, double.NaN);
        foreach (var (channel, readingsNeeded) in quotas)
        {
            if (Limit.AtLeast(hour.Counts[(int)channel], readingsNeeded))
            {
                means[(int)channel] = hour.Means[(int)channel];
            }
        }

        return means;
    }

    // Changes the means in place. A missing mean is NaN, and stays so.
    private static Hour Calibrated(DateTimeOffset start, double[] means, CalibrationFunction[] functions)
    {
        foreach (var function in functions)
        {
            if (function.HoldsAt(start))
            {
                var channel = (int)function.Channel;
                means[channel] = (function.Slope * means[channel]) + function.Intercept;
            }
        }

        return new Hour(start, means);
    }

    /// <summary>How many readings of a channel an hour needs for a valid mean.</summary>
    private readonly record struct Quota(Channel Channel, double ReadingsNeeded);
}
