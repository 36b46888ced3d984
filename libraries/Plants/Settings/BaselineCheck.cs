using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Refusals;
using Ostwald.Plants.Methodologies;

namespace Ostwald.Plants.Settings;

/// <summary>Whether a plant has the settings that a methodology's kind of baseline needs.</summary>
public static class BaselineCheck
{
    private const int MaxFactors = 1000;
    private const double MaxKgPerTonne = 100;

    public static bool Fits(Plant plant, Methodology methodology) => Lack(plant, methodology) is null;

    public static void Check(Plant plant, Methodology methodology)
    {
        if (Lack(plant, methodology) is { } refusal)
        {
            throw refusal;
        }
    }

    internal static void CheckStated(StatedBaseline? stated)
    {
        if (stated is null)
        {
            return;
        }

        BadInputException.Unless(
            !string.IsNullOrWhiteSpace(stated.Source),
            "statedBaseline.source",
            "Name the contract or programme that fixes the factors."
        );
        BadInputException.Unless(
            stated.Factors.Count is > 0 and <= MaxFactors,
            "statedBaseline.factors",
            $"Give from 1 to {MaxFactors:N0} factors."
        );
        var dates = new HashSet<DateOnly>();
        foreach (var (index, factor) in stated.Factors.Index())
        {
            var at = $"statedBaseline.factors[{index}]";
            BadInputException.Unless(
                factor.KgPerTonne is >= 0 and <= MaxKgPerTonne,
                $"{at}.kgPerTonne",
                $"A factor is from 0 to {MaxKgPerTonne} kg of N2O a tonne of acid. Is this in CO2e?"
            );
            BadInputException.Unless(dates.Add(factor.From), $"{at}.from", $"Two factors start on {factor.From:O}.");
        }
    }

    private static BadInputException? Lack(Plant plant, Methodology methodology)
    {
        if (!methodology.EarnsCredits)
        {
            return null;
        }

        if (plant.CreditingStart == Plant.NeverCredited)
        {
            return BadInputException.At(
                "creditingStart",
                $"'creditingStart' is missing. {methodology.Title} needs it."
            );
        }

        if (plant.DesignCapacityTonnesPerYear < 1)
        {
            const string Cause = "The design capacity must be at least 1 t a year.";
            var missing = plant.DesignCapacityTonnesPerYear == 0 ? "'designCapacityTonnesPerYear' is missing. " : "";
            return BadInputException.At("designCapacityTonnesPerYear", missing + Cause);
        }

        return methodology.Baseline == BaselineKind.Stated ? LackOfStated(plant) : null;
    }

    private static BadInputException? LackOfStated(Plant plant)
    {
        if (plant.StatedBaseline is null)
        {
            return BadInputException.At(
                "statedBaseline",
                "A stated baseline needs its source and at least one factor."
            );
        }

        var index = plant
            .Regulations.ToList()
            .FindIndex(one => one.Kind is RegulationKind.MassFlow or RegulationKind.Concentration);
        return index < 0
            ? null
            : BadInputException.At(
                $"regulations[{index}].kind",
                "A limit on mass flow or concentration becomes a factor only through a baseline campaign, "
                    + "and a stated baseline has none. Give the limit per tonne of acid, or as a mass a year."
            );
    }
}
