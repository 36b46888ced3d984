using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Readings;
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
public sealed class AcidProduction(Plant plant, PlantReadings readings, IEnumerable<Hour> operatingHoursOfAllCampaigns)
{
    /// <summary>One NH3 (17 kg/kmol) gives one HNO3 (63 kg/kmol).</summary>
    public const double AcidPerAmmonia = 63.0 / 17;

    private readonly Dictionary<DateOnly, int> hoursByDay = readings.Production.IsEmpty
        ? []
        : operatingHoursOfAllCampaigns.CountBy(hour => hour.Start.LocalDate()).ToDictionary();

    /// <summary>Logged production that no operating hour can take.</summary>
    public IEnumerable<ProductionDay> UncountedDays =>
        readings
            .Production.Values.Where(day => day.Tonnes > 0 && !hoursByDay.ContainsKey(day.Date))
            .OrderBy(day => day.Date);

    /// <summary>The day's production as 100% acid.</summary>
    public static double PureTonnes(ProductionDay day) => day.Tonnes * day.ConcentrationPercent / 100;

    public OperatingHour Of(Hour hour)
    {
        // A logged day is spread evenly over its operating hours, in whichever campaigns they lie.
        if (readings.Production.TryGetValue(hour.Start.LocalDate(), out var day))
        {
            return new OperatingHour(hour, PureTonnes(day) / hoursByDay[day.Date], AcidSource.ProductionLog);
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
}
