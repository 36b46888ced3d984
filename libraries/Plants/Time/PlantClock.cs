using NodaTime;
using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Refusals;

namespace Ostwald.Plants.Time;

/// <summary>
/// The plant's wall clock. Zone data comes with NodaTime and not from the machine, so a release always gives the same
/// hours.
/// </summary>
public sealed class PlantClock(DateTimeZone zone)
{
    private const int HourSeconds = 3600;

    // Neighbouring times share an offset, and looking it up costs more than all the rest.
    private OffsetPeriod recent = new(0, 0, 0);

    public static PlantClock Utc { get; } = new(DateTimeZone.Utc);

    public string Zone => zone.Id;

    /// <summary>The offsets of its winters and summers since readings have been logged.</summary>
    public IReadOnlyList<int> UsualOffsetsSeconds
    {
        get
        {
            int[] years = [2005, 2015, 2025];
            var times = years.SelectMany(year =>
                new[] { Instant.FromUtc(year, 1, 15, 0, 0), Instant.FromUtc(year, 7, 15, 0, 0) }
            );
            return [.. times.Select(time => zone.GetUtcOffset(time).Seconds).Distinct()];
        }
    }

    public static bool IsZone(string zoneId) => DateTimeZoneProviders.Tzdb.GetZoneOrNull(zoneId) is not null;

    public static PlantClock For(string zoneId, string setting = "timeZone")
    {
        var zone = DateTimeZoneProviders.Tzdb.GetZoneOrNull(zoneId);
        if (zone is null)
        {
            throw BadInputException.At(
                setting,
                $"{Quoted.Text(zoneId)} is not a known time zone. "
                    + "Use an IANA name such as 'Europe/Warsaw' or 'America/Edmonton'."
            );
        }

        return new PlantClock(zone);
    }

    public DateTimeOffset At(long unixSeconds)
    {
        var instant = DateTimeOffset.FromUnixTimeSeconds(unixSeconds);

        // DateTimeOffset takes only whole minutes as an offset.
        var offsetMinutes = OffsetPeriodAt(unixSeconds).OffsetSeconds / 60;
        return instant.ToOffset(TimeSpan.FromMinutes(offsetMinutes));
    }

    public DateTimeOffset At(DateTimeOffset time) => time.ToOffset(At(time.ToUnixTimeSeconds()).Offset);

    /// <summary>
    /// The clock hour that holds a time. Where the clock moves by part of an hour, the hour is cut there.
    /// </summary>
    public (long Start, long End) HourOf(long unixSeconds)
    {
        var period = OffsetPeriodAt(unixSeconds);
        var localSeconds = unixSeconds + period.OffsetSeconds;

        // Before 1970 the first remainder is negative.
        var secondsIntoHour = ((localSeconds % HourSeconds) + HourSeconds) % HourSeconds;
        var start = unixSeconds - secondsIntoHour;
        return (Math.Max(start, period.Start), Math.Min(start + HourSeconds, period.End));
    }

    public DateTimeOffset HourStart(DateTimeOffset time) => At(HourOf(time.ToUnixTimeSeconds()).Start);

    /// <summary>The clock hours that start in [from, to).</summary>
    public IEnumerable<DateTimeOffset> Hours(DateTimeOffset from, DateTimeOffset to)
    {
        for (var hour = HourStart(from); hour < to; hour = HourEnd(hour))
        {
            if (hour >= from)
            {
                yield return hour;
            }
        }
    }

    public DateTimeOffset Midnight(DateOnly date) =>
        At(zone.AtStartOfDay(LocalDate.FromDateOnly(date)).ToInstant().ToUnixTimeSeconds());

    /// <summary>
    /// The offsets at which the clock shows this time: none in the spring gap, two in the repeated autumn hour.
    /// </summary>
    public long[] OffsetsSecondsAt(DateTime local) =>
        zone.MapLocal(LocalDateTime.FromDateTime(local)) switch
        {
            { Count: 0 } => [],
            { Count: 1 } single => [single.EarlyInterval.WallOffset.Seconds],
            var both => [both.EarlyInterval.WallOffset.Seconds, both.LateInterval.WallOffset.Seconds],
        };

    public DateTimeOffset Resolve(PlantTime time, string setting = "")
    {
        if (time.Offset is { } offset)
        {
            return At(new DateTimeOffset(time.Local, offset));
        }

        var offsetsSeconds = OffsetsSecondsAt(time.Local);
        if (offsetsSeconds.Length == 1)
        {
            return At(new DateTimeOffset(time.Local.AddSeconds(-offsetsSeconds[0]), TimeSpan.Zero));
        }

        // Midnight means the start of the day, even where the clocks change then.
        if (time.Local.TimeOfDay == TimeSpan.Zero)
        {
            return Midnight(DateOnly.FromDateTime(time.Local));
        }

        var cause =
            offsetsSeconds.Length == 0
                ? $"{time} does not exist in {Zone}: the clocks went forward."
                : $"{time} happens twice in {Zone}: the clocks went back. Add its offset.";
        throw BadInputException.At(setting, cause);
    }

    private DateTimeOffset HourEnd(DateTimeOffset time) => At(HourOf(time.ToUnixTimeSeconds()).End);

    private OffsetPeriod OffsetPeriodAt(long unixSeconds)
    {
        // The field is read once, because threads may share a clock.
        var period = recent;
        if (unixSeconds >= period.Start && unixSeconds < period.End)
        {
            return period;
        }

        var interval = zone.GetZoneInterval(Instant.FromUnixTimeSeconds(unixSeconds));
        period = new OffsetPeriod(
            interval.HasStart ? interval.Start.ToUnixTimeSeconds() : long.MinValue,
            interval.HasEnd ? interval.End.ToUnixTimeSeconds() : long.MaxValue,
            interval.WallOffset.Seconds
        );
        recent = period;
        return period;
    }

    /// <summary>The time between two changes of the clocks, in Unix seconds.</summary>
    private sealed record OffsetPeriod(long Start, long End, int OffsetSeconds);
}
