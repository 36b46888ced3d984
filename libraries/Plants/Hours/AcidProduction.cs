using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Readings;
using Ostwald.Events.Keeping;
using Ostwald.Plants.Time;

namespace Ostwald.Plants.Hours;

public enum AcidSource
{
    None,
    ProductionLog,
    Meter,
    AmmoniaBalance,
}

/// <summary>An operating hour with its tonnes of 100% acid, which are 0 when it has no figure.</summary>
public sealed record OperatingHour(Hour Hour, double AcidTonnes, AcidSource AcidSource)
{
    public DateTimeOffset Start => Hour.Start;
}

/// <summary>An hour's acid: from the production log, else the meter, else the ammonia balance.</summary>
public sealed class AcidProduction(
    Plant plant,
    PlantReadings readings,
    IEnumerable<HourStarts> operatingHoursByCampaign
)
{
    /// <summary>One NH3 (17 kg/kmol) gives one HNO3 (63 kg/kmol).</summary>
    public const double AcidPerAmmonia = 63.0 / 17;

    private readonly Lazy<Dictionary<DateOnly, int>> hoursByDay = new(() => CountByDay(operatingHoursByCampaign));

    /// <summary>Logged production that no operating hour can take.</summary>
    public IEnumerable<ProductionDay> UncountedDays =>
        readings
            .Production.Values.Where(day => day.Tonnes > 0 && !hoursByDay.Value.ContainsKey(day.Date))
            .OrderBy(day => day.Date);

    /// <summary>The day's production as 100% acid.</summary>
    public static double PureTonnes(ProductionDay day) => day.Tonnes * day.ConcentrationPercent / 100;

    public OperatingHour Of(Hour hour)
    {
        if (LoggedTonnesPerHour(hour.Start.LocalDate()) is { } loggedTonnes)
        {
            return new OperatingHour(hour, loggedTonnes, AcidSource.ProductionLog);
        }

        if (hour[Channel.Acid] is { } meteredTonnes)
        {
            return new OperatingHour(hour, meteredTonnes, AcidSource.Meter);
        }

        if (plant.AmmoniaBalance is { } balance && hour[Channel.AmmoniaFlow] is { } ammoniaTonnes)
        {
            var acidTonnes = ammoniaTonnes * AcidPerAmmonia * balance.EfficiencyPercent / 100;
            return new OperatingHour(hour, acidTonnes, AcidSource.AmmoniaBalance);
        }

        return new OperatingHour(hour, 0, AcidSource.None);
    }

    /// <summary>A hash of all that these hours' acid depends on, beside their own means.</summary>
    public string FingerprintOf(HourStarts hours)
    {
        var days = readings.Production.IsEmpty ? [] : hours.ByDay();
        double[] loggedTonnes = [.. days.Select(day => LoggedTonnesPerHour(day.First.LocalDate()) ?? double.NaN)];
        return Fingerprints.Of((loggedTonnes, plant.AmmoniaBalance));
    }

    private static Dictionary<DateOnly, int> CountByDay(IEnumerable<HourStarts> campaigns)
    {
        var days = campaigns.SelectMany(hours => hours.ByDay());
        return days.AggregateBy(day => day.First.LocalDate(), seed: 0, (count, day) => count + day.Count)
            .ToDictionary();
    }

    // A logged day is spread evenly over its operating hours, in whichever campaigns they lie.
    private double? LoggedTonnesPerHour(DateOnly date) =>
        readings.Production.TryGetValue(date, out var day) ? PureTonnes(day) / hoursByDay.Value[date] : null;
}
