using Ostwald.Contracts.Plants;
using Ostwald.Plants.Time;

namespace Ostwald.Crediting.Reductions;

/// <summary>AM0034, Emission reductions: no more acid in a crediting year than the design capacity. One instance takes a plant's project hours in time order.</summary>
public sealed class CapacityCap(Plant plant, PlantClock clock)
{
    private readonly DateTimeOffset? end = plant.CreditingEnd is { } date ? clock.Midnight(date) : null;
    private DateTimeOffset yearEnd = DateTimeOffset.MinValue;
    private int years;
    private double usedTonnes;

    public DateTimeOffset Start { get; } = clock.Midnight(plant.CreditingStart);

    /// <summary>The part of an hour's acid that still fits, or null outside the crediting period.</summary>
    public double? Take(DateTimeOffset hourStart, double acidTonnes)
    {
        if (hourStart < Start || hourStart >= end)
        {
            return null;
        }

        while (hourStart >= yearEnd)
        {
            (yearEnd, usedTonnes) = (clock.Midnight(plant.CreditingStart.AddYears(++years)), 0);
        }

        var tonnes = Math.Min(acidTonnes, Math.Max(0, plant.DesignCapacityTonnesPerYear - usedTonnes));
        usedTonnes += tonnes;
        return tonnes;
    }
}
