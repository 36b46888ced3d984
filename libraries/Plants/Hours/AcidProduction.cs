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

    public static double PureTonnes(ProductionDay day) => day.Tonnes * day.ConcentrationPercent / 100;

    public OperatingHour Of(Hour hour) =>
        hour switch
        {
            _ when readings.Production.TryGetValue(hour.Start.LocalDate(), out var day) => new(
                hour,
                PureTonnes(day) / hoursByDay[day.Date],
                AcidSource.ProductionLog
            ),
            _ when hour[Channel.Acid] is { } tonnes => new(hour, tonnes, AcidSource.Meter),
            _ when (plant.AmmoniaBalance, hour[Channel.AmmoniaFlow]) is ({ } balance, { } ammonia) => new(
                hour,
                ammonia * AcidPerAmmonia * balance.EfficiencyPercent / 100,
                AcidSource.AmmoniaBalance
            ),
            _ => new(hour, 0, AcidSource.None),
        };
}
