using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Readings;
using Ostwald.Plants.Time;

namespace Ostwald.Simulator;

/// <summary>
/// The live readings of a synthetic plant whose N2O rises fourfold over two days, and then stays there.
/// </summary>
public sealed class FailingCatalyst(PlantDesign design, DateTimeOffset failingSince)
{
    private const double WorstTimesNormal = 4;
    private static readonly TimeSpan FailsWithin = TimeSpan.FromDays(2);

    /// <summary>Those that start in [from, to). The same time always gives the same reading.</summary>
    public IEnumerable<LiveReading> Between(DateTimeOffset from, DateTimeOffset to)
    {
        var clock = PlantClock.For(design.TimeZone);
        return clock
            .Hours(clock.HourStart(from), to)
            .SelectMany(OfHour)
            .Where(reading => reading.Time >= from && reading.Time < to)
            .Select(Live);
    }

    private IEnumerable<Reading> OfHour(DateTimeOffset start)
    {
        var seed = unchecked((int)(start.ToUnixTimeSeconds() * design.Seed));
        return new PlantProcess(design with { Seed = seed }).Campaign(start, start.AddHours(1), abated: true);
    }

    private LiveReading Live(Reading reading)
    {
        var values = new Dictionary<Channel, double>
        {
            [Channel.Flow] = Math.Round(reading.Nm3PerHour, 1),
            [Channel.OxidationTemperature] = Math.Round(reading.TemperatureC, 1),
            [Channel.OxidationPressure] = Math.Round(reading.PressureKPa, 3),
            [Channel.AmmoniaFlow] = Math.Round(reading.AmmoniaTonnesPerHour, 3),
            [Channel.AmmoniaAirRatio] = Math.Round(reading.RatioPercent, 3),
            [Channel.Acid] = Math.Round(reading.AcidTonnesPerHour, 3),
        };
        if (reading.MgPerNm3 is { } normal)
        {
            var failed = Math.Clamp((reading.Time - failingSince) / FailsWithin, 0, 1);
            values[Channel.N2o] = Math.Round(normal * (1 + ((WorstTimesNormal - 1) * failed)), 1);
        }

        return new LiveReading(PlantTime.From(reading.Time), values);
    }
}
