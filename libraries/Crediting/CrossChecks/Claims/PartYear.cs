using Ostwald.Contracts.Findings;
using Ostwald.Plants.Methodologies;
using Ostwald.Plants.Numbers;

namespace Ostwald.Crediting.CrossChecks.Claims;

/// <summary>The cap on acid is a whole year's, so a crediting year that is only part run is hardly capped.</summary>
internal static class PartYear
{
    private static readonly CrossCheck OverCapacity = new(
        "part-year-over-capacity",
        Topic.Reductions,
        "Check the acid and the design capacity. The verifier may cap a part year in proportion.",
        Severity.Warning
    );

    public static IEnumerable<Finding> Of(Ledger ledger)
    {
        if (ledger.Creditings.LastOrDefault(one => one.Figures.CreditedAcidTonnes > 0) is not { } last)
        {
            yield break;
        }

        var plant = ledger.Plant;
        var clock = ledger.Operation.Clock;
        var used = last.Closing.Capacity;
        var yearStart = clock.Midnight(plant.CreditingStart.AddYears(used.Year - 1));
        var yearEnd = clock.Midnight(plant.CreditingStart.AddYears(used.Year));
        var creditingEnd = plant.CreditingEnd is { } date ? clock.Midnight(date) : yearEnd;
        var end = new[] { last.Monitoring.Run.End, yearEnd, creditingEnd }.Min();
        var allowedTonnes = plant.DesignCapacityTonnesPerYear * ((end - yearStart) / (yearEnd - yearStart));
        if (Limit.AtMost(used.AcidTonnes, allowedTonnes))
        {
            yield break;
        }

        var excessTonnes = used.AcidTonnes - allowedTonnes;
        var message =
            $"In the first {(end - yearStart).TotalDays:N0} days of crediting year {used.Year}, {used.AcidTonnes:N0} t "
            + $"of acid is credited. The design capacity in proportion is {allowedTonnes:N0} t, "
            + $"which is {excessTonnes:N0} t less.";
        var figures = last.Figures;
        yield return OverCapacity.Raise(ledger.Methodology, last.Monitoring.Run.Id, message) with
        {
            Hours = [new Period(yearStart, end)],
            TonnesCo2eAtStake = Stakes.IfAny(excessTonnes * figures.ReductionTonnesCo2e / figures.CreditedAcidTonnes),
        };
    }
}
