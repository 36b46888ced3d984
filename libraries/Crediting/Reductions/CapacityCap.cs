using Ostwald.Contracts.Plants;
using Ostwald.Crediting.Monitoring;
using Ostwald.Plants.Time;

namespace Ostwald.Crediting.Reductions;

/// <summary>How much acid has been credited in a crediting year. It passes from one campaign to the next.</summary>
/// <param name="Year">The crediting year, from 1. It is 0 before the first credited hour.</param>
public readonly record struct CapacityUsed(int Year, double AcidTonnes);

/// <summary>
/// AM0034, Emission reductions: no more acid is credited in a crediting year than the plant's design capacity.
/// A crediting year runs from each anniversary of the start of crediting.
/// </summary>
public sealed class CapacityCap(Plant plant, PlantClock clock)
{
    private readonly DateTimeOffset? creditingEnd = plant.CreditingEnd is { } date ? clock.Midnight(date) : null;

    public DateTimeOffset CreditingStart { get; } = clock.Midnight(plant.CreditingStart);

    /// <summary>The part of each hour's acid that still fits, which is null outside the crediting period.</summary>
    public (double?[] WithinTonnes, CapacityUsed Closing) Apply(
        IReadOnlyList<MonitoredHour> hours,
        CapacityUsed opening
    )
    {
        var withinTonnes = new double?[hours.Count];
        var used = opening;
        var yearEnd = EndOfYear(used.Year);
        foreach (var (index, hour) in hours.Index())
        {
            if (hour.Start < CreditingStart || hour.Start >= creditingEnd)
            {
                continue;
            }

            while (hour.Start >= yearEnd)
            {
                used = new CapacityUsed(used.Year + 1, AcidTonnes: 0);
                yearEnd = EndOfYear(used.Year);
            }

            var leftTonnes = Math.Max(0, plant.DesignCapacityTonnesPerYear - used.AcidTonnes);
            var fittingTonnes = Math.Min(hour.AcidTonnes, leftTonnes);
            withinTonnes[index] = fittingTonnes;
            used = used with { AcidTonnes = used.AcidTonnes + fittingTonnes };
        }

        return (withinTonnes, used);
    }

    private DateTimeOffset EndOfYear(int year) => clock.Midnight(plant.CreditingStart.AddYears(year));
}
