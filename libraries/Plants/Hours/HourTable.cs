using Ostwald.Contracts.Quality;
using Ostwald.Contracts.Readings;
using Ostwald.Plants.Numbers;
using Ostwald.Plants.Time;

namespace Ostwald.Plants.Hours;

/// <summary>A plant's hours, keeping each mean that has its share of readings and applying the calibration functions.</summary>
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
        var rates = readings
            .Channels.Select(mapped => (Channel: mapped.Key, Needed: validShare * mapped.Value.ReadingsPerHour))
            .ToArray();
        CalibrationFunction[] applied = [.. functions];
        all =
        [
            .. readings
                .Hours.Where(hour => hour.Counts.AsSpan().ContainsAnyExcept(0))
                .Select(hour => Validate(hour, clock.At(hour.StartUnixSeconds), rates, applied)),
        ];
        startTicks = Array.ConvertAll(all, hour => hour.Start.UtcTicks);
    }

    /// <summary>Every hour that has a reading, in order.</summary>
    public IReadOnlyList<Hour> All => all;

    /// <summary>The end of the latest hour with a reading. The rules have no clock, and take this for the present.</summary>
    public DateTimeOffset? End => All.Count == 0 ? null : All[^1].Start.AddHours(1);

    public Hour At(DateTimeOffset start) =>
        Array.BinarySearch(startTicks, start.UtcTicks) is >= 0 and var index ? all[index] : new Hour(start, null);

    private static Hour Validate(
        HourlyMeans hour,
        DateTimeOffset start,
        (Channel Channel, double Needed)[] rates,
        CalibrationFunction[] functions
    )
    {
        var means = new double[Channels.Count];
        Array.Fill(means, double.NaN);
        foreach (var (channel, needed) in rates)
        {
            if (Limit.AtLeast(hour.Counts[(int)channel], needed))
            {
                means[(int)channel] = hour.Means[(int)channel];
            }
        }

        foreach (var function in functions)
        {
            if (function.HoldsAt(start))
            {
                means[(int)function.Channel] = (function.Slope * means[(int)function.Channel]) + function.Intercept;
            }
        }

        return new Hour(start, means);
    }
}
