using Ostwald.Contracts.Quality;
using Ostwald.Contracts.Readings;
using Ostwald.Events.Keeping;
using Ostwald.Plants.Numbers;
using Ostwald.Plants.Time;

namespace Ostwald.Plants.Hours;

/// <summary>
/// A plant's hours, keeping each mean that has its share of readings and applying the calibration functions. It reads
/// only the hours that it is asked for.
/// </summary>
public sealed class HourTable(
    PlantReadings readings,
    PlantClock clock,
    double validShare,
    IReadOnlyList<CalibrationFunction> functions
)
{
    private readonly CalibrationFunction[] calibrations = [.. functions];

    private readonly Quota[] quotas = readings
        .Channels.Select(mapped => new Quota(mapped.Key, validShare * mapped.Value.ReadingsPerHour))
        .OrderBy(quota => quota.Channel)
        .ToArray();

    /// <summary>Every hour that has a reading, in order.</summary>
    public IReadOnlyList<Hour> All => field ??= [.. readings.Hours.Where(HasReadings).Select(Calibrated)];

    /// <summary>
    /// The end of the latest hour with a reading. The rules have no clock, and take this for the present.
    /// </summary>
    public DateTimeOffset? End { get; } =
        readings.Hours.LatestFirst().FirstOrDefault(HasReadings) is { } latest
            ? clock.At(latest.StartUnixSeconds).AddHours(1)
            : null;

    /// <summary>The hour with this start. One without readings has no means.</summary>
    public Hour At(DateTimeOffset start) =>
        readings.Hours.Find(start.ToUnixTimeSeconds()) is { } means ? Calibrated(means) : new Hour(start, null);

    /// <summary>Every hour with a reading that starts at or after a time, in order.</summary>
    public IEnumerable<Hour> From(DateTimeOffset time) =>
        readings.Hours.Between(time.ToUnixTimeSeconds(), long.MaxValue).Where(HasReadings).Select(Calibrated);

    /// <summary>Every clock hour that starts in [from, to), with readings or without.</summary>
    public List<Hour> Between(DateTimeOffset from, DateTimeOffset to)
    {
        var stored = readings.Hours.Between(from.ToUnixTimeSeconds(), EndSecondsOf(to)).ToList();
        var hours = new List<Hour>(stored.Count);
        var next = 0;
        foreach (var start in clock.Hours(from, to))
        {
            var startUnixSeconds = start.ToUnixTimeSeconds();
            while (next < stored.Count && stored[next].StartUnixSeconds < startUnixSeconds)
            {
                next++;
            }

            var isStored = next < stored.Count && stored[next].StartUnixSeconds == startUnixSeconds;
            hours.Add(isStored ? Calibrated(start, stored[next]) : new Hour(start, null));
        }

        return hours;
    }

    /// <summary>A hash of all that <see cref="Between"/> depends on.</summary>
    public string FingerprintBetween(DateTimeOffset from, DateTimeOffset to, Memo memo)
    {
        var means = readings.Hours.FingerprintBetween(from.ToUnixTimeSeconds(), EndSecondsOf(to), memo);
        return Fingerprints.Of((means, clock.Zone, quotas, calibrations.During(from, to)));
    }

    // Rounded up, since an hour can start in the same second as a campaign ends, and before it.
    private static long EndSecondsOf(DateTimeOffset time) => time.AddTicks(-1).ToUnixTimeSeconds() + 1;

    private static bool HasReadings(HourlyMeans hour) => hour.Counts.AsSpan().ContainsAnyExcept(0);

    private Hour Calibrated(HourlyMeans hour) => Calibrated(clock.At(hour.StartUnixSeconds), hour);

    // A missing mean is NaN, and stays so under a calibration function.
    private Hour Calibrated(DateTimeOffset start, HourlyMeans hour)
    {
        var means = ValidMeans(hour);
        foreach (var function in calibrations)
        {
            if (function.HoldsAt(start))
            {
                var channel = (int)function.Channel;
                means[channel] = (function.Slope * means[channel]) + function.Intercept;
            }
        }

        return new Hour(start, means);
    }

    private double[] ValidMeans(HourlyMeans hour)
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

    /// <summary>How many readings of a channel an hour needs for a valid mean.</summary>
    private readonly record struct Quota(Channel Channel, double ReadingsNeeded);
}
