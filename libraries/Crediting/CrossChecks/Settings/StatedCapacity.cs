using Ostwald.Contracts.Findings;
using Ostwald.Contracts.Refusals;
using Ostwald.Plants.Hours;
using Ostwald.Plants.Methodologies;
using Ostwald.Plants.Numbers;
using Ostwald.Plants.Time;

namespace Ostwald.Crediting.CrossChecks.Settings;

/// <summary>The design capacity caps the credited acid, so one that the plant could never reach caps nothing.</summary>
internal static class StatedCapacity
{
    public const string Code = "capacity-overstated";

    private const double MostTimesBest = 1.5;
    private const int DaysPerYear = 365;

    // The day on which the clocks go forward is whole too.
    private const int HoursInWholeDay = 23;

    private static readonly CrossCheck Overstated = new(
        Code,
        Topic.Reductions,
        "Correct 'designCapacityTonnesPerYear', which is in 100% acid, and name its document in 'designCapacitySource'."
    );

    public static IEnumerable<Finding> Of(PlantOperation operation)
    {
        var plant = operation.Plant;
        var bestDayTonnes = operation.Campaigns.Max(run => run.Once("best day", BestDayTonnesOf));
        var bestYearTonnes = DaysPerYear * bestDayTonnes;
        if (
            bestYearTonnes > 0
            && !Limit.AtMost(plant.DesignCapacityTonnesPerYear, MostTimesBest * bestYearTonnes.Value)
        )
        {
            var source = plant.DesignCapacitySource is { } stated ? $" ({Quoted.Printable(stated)})" : "";
            var message =
                $"The design capacity is {plant.DesignCapacityTonnesPerYear:N0} t a year{source}, but a year at the "
                + $"plant's best daily rate is {bestYearTonnes:N0} t, and it may be {MostTimesBest} times that. "
                + "Is it mistyped, or in tonnes of weak acid?";
            yield return Overstated.Raise(operation.Methodology, campaign: null, message);
        }
    }

    private static double? BestDayTonnesOf(CampaignRun run) =>
        run
            .Hours.AggregateBy(
                hour => hour.Start.LocalDate(),
                seed: (Hours: 0, Tonnes: 0.0),
                (day, hour) => (day.Hours + 1, day.Tonnes + hour.AcidTonnes)
            )
            .Where(day => day.Value.Hours >= HoursInWholeDay)
            .Max(day => (double?)day.Value.Tonnes);
}
