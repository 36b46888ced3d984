using NodaTime;
using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Refusals;

namespace Ostwald.Plants.Time;

/// <summary>The plant's wall clock. Zone data comes with NodaTime and not from the machine, so a release always gives the same hours.</summary>
public sealed class PlantClock(DateTimeZone zone)
{
    private const int HourSeconds = 3600;

    // Neighbouring times share an offset, and looking it up costs more than all the rest.
    private Stretch recent = new(0, 0, 0);

    public static PlantClock Utc { get; } = new(DateTimeZone.Utc);

    public string Zone => zone.Id;

    public static PlantClock For(string zoneId, string setting = "timeZone") =>
        new(
            DateTimeZoneProviders.Tzdb.GetZoneOrNull(zoneId)
                ?? throw BadInputException.At(
                    setting,
                    $"{Quoted.Text(zoneId)} is not a known time zone. Use an IANA name such as 'Europe/Warsaw' or 'America/Edmonton'."
                )
        );

    public DateTimeOffset At(long unixSeconds) =>
        DateTimeOffset
            .FromUnixTimeSeconds(unixSeconds)
            .ToOffset(TimeSpan.FromMinutes(StretchAt(unixSeconds).OffsetSeconds / 60));

    public DateTimeOffset At(DateTimeOffset time) => time.ToOffset(At(time.ToUnixTimeSeconds()).Offset);

    /// <summary>The clock hour that holds a time. Where the clock moves by part of an hour, the hour is cut there.</summary>
    public (long Start, long End) HourOf(long unixSeconds)
    {
        var stretch = StretchAt(unixSeconds);
        var start = unixSeconds - ((((unixSeconds + stretch.OffsetSeconds) % HourSeconds) + HourSeconds) % HourSeconds);
        return (Math.Max(start, stretch.Start), Math.Min(start + HourSeconds, stretch.End));
    }

    public DateTimeOffset HourStart(DateTimeOffset time) => At(HourOf(time.ToUnixTimeSeconds()).Start);

    /// <summary>The clock hours that start in [from, to).</summary>
    public IEnumerable<DateTimeOffset> Hours(DateTimeOffset from, DateTimeOffset to)
    {
        for (var hour = HourStart(from); hour < to; hour = At(HourOf(hour.ToUnixTimeSeconds()).End))
        {
            if (hour >= from)
            {
                yield return hour;
            }
        }
    }

    public DateTimeOffset Midnight(DateOnly date) =>
        At(zone.AtStartOfDay(LocalDate.FromDateOnly(date)).ToInstant().ToUnixTimeSeconds());

    /// <summary>The instants at which the clock shows this time: none in the spring gap, two in the repeated autumn hour.</summary>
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

        return OffsetsSecondsAt(time.Local) switch
        {
            [var only] => At(new DateTimeOffset(time.Local.AddSeconds(-only), TimeSpan.Zero)),
            _ when time.Local.TimeOfDay == TimeSpan.Zero => Midnight(DateOnly.FromDateTime(time.Local)),
            [] => throw BadInputException.At(setting, $"{time} does not exist in {Zone}: the clocks went forward."),
            _ => throw BadInputException.At(
                setting,
                $"{time} happens twice in {Zone}: the clocks went back. Add its offset."
            ),
        };
    }

    private Stretch StretchAt(long unixSeconds)
    {
        var known = recent;
        if (unixSeconds >= known.Start && unixSeconds < known.End)
        {
            return known;
        }

        var found = zone.GetZoneInterval(Instant.FromUnixTimeSeconds(unixSeconds));
        return recent = new Stretch(
            found.HasStart ? found.Start.ToUnixTimeSeconds() : long.MinValue,
            found.HasEnd ? found.End.ToUnixTimeSeconds() : long.MaxValue,
            found.WallOffset.Seconds
        );
    }

    private sealed record Stretch(long Start, long End, int OffsetSeconds);
}
