using Ostwald.Contracts.Quality;
using Ostwald.Contracts.Refusals;
using Ostwald.Plants.Numbers;

namespace Ostwald.Quality.Verdicts;

/// <summary>ISO 14956: u_c² = Σ (sensitivity × u)², a ± bound gives u = bound / √3, and U = 2 u_c.</summary>
public static class MassFlowUncertainty
{
    private const double CoverageFactor = 2;
    private const double SecondsPerHour = 3600;
    private const double KgPerMg = 1e-6;
    private const double SmallestQuantity = 1e-9;

    public static UncertaintyResult Of(UncertaintyBudget budget, string setting = "")
    {
        BadInputException.Unless(
            budget is { NormalPressureKPa: > 1, MolarVolumeM3PerKmol: > 1 },
            $"{setting}normalPressureKPa",
            "The normal pressure and the molar volume must be above 1."
        );
        var kelvin = Gas.NormalKelvin + budget.StackTemperatureC.Value;
        var kgPerHour = MassFlowKgPerHour(budget, kelvin);
        List<UncertaintyContribution> contributions =
        [
            .. OfFactor("concentrationPpm", budget.ConcentrationPpm),
            .. OfFactor("velocityMetresPerSecond", budget.VelocityMetresPerSecond),
            .. OfFactor("stackAreaM2", budget.StackAreaM2),
            .. OfTemperature("stackTemperatureC", budget.StackTemperatureC),
            .. OfFactor("stackPressureKPa", budget.StackPressureKPa),
        ];
        var combinedKgPerHour = Combine(contributions);
        var combinedPercent = 100 * combinedKgPerHour / kgPerHour;

        // With the acid's uncertainty too, it is that of the emission factor.
        double? factorPercent = null;
        if (budget.AcidTonnesPerHour is { } acid)
        {
            factorPercent = 100 * Combine([.. contributions, .. OfFactor("acidTonnesPerHour", acid)]) / kgPerHour;
        }

        return new UncertaintyResult(
            kgPerHour,
            combinedKgPerHour,
            ExpandedKgPerHour: CoverageFactor * combinedKgPerHour,
            combinedPercent,
            ExpandedPercent: CoverageFactor * combinedPercent,
            contributions,
            FactorCombinedPercent: factorPercent,
            FactorExpandedPercent: CoverageFactor * factorPercent
        );

        // The mass flow is a product, so its sensitivity to a factor is the mass flow over that factor.
        IEnumerable<UncertaintyContribution> OfFactor(string name, UncertainQuantity quantity)
        {
            CheckPositive(quantity.Value, $"{setting}{name}.value");
            return Contributions(name, quantity, kgPerHour / quantity.Value, setting);
        }

        // The absolute temperature divides the mass flow, so its sensitivity is negative.
        IEnumerable<UncertaintyContribution> OfTemperature(string name, UncertainQuantity quantity)
        {
            CheckPositive(kelvin, $"{setting}{name}.value");
            return Contributions(name, quantity, kgPerHour / -kelvin, setting);
        }
    }

    private static double MassFlowKgPerHour(UncertaintyBudget budget, double kelvin)
    {
        var actualM3PerHour = budget.VelocityMetresPerSecond.Value * budget.StackAreaM2.Value * SecondsPerHour;
        var flowNm3PerHour =
            actualM3PerHour * Gas.NormalKelvin / kelvin * budget.StackPressureKPa.Value / budget.NormalPressureKPa;
        var concentrationMgPerNm3 = budget.ConcentrationPpm.Value * Gas.N2oKgPerKmol / budget.MolarVolumeM3PerKmol;
        return concentrationMgPerNm3 * flowNm3PerHour * KgPerMg;
    }

    private static void CheckPositive(double value, string setting) =>
        BadInputException.Unless(
            value > SmallestQuantity,
            setting,
            "This quantity must be above 0, or a temperature above absolute zero."
        );

    private static IEnumerable<UncertaintyContribution> Contributions(
        string name,
        UncertainQuantity quantity,
        double sensitivity,
        string setting
    )
    {
        foreach (var (index, component) in (quantity.Components ?? []).Index())
        {
            var standard = StandardOf(component, $"{setting}{name}.components[{index}]");
            var kgPerHour = Math.Abs(sensitivity * standard);
            yield return new UncertaintyContribution(name, component.Name, standard, sensitivity, kgPerHour);
        }
    }

    private static double Combine(List<UncertaintyContribution> contributions) =>
        Math.Sqrt(contributions.Sum(one => one.KgPerHour * one.KgPerHour));

    private static double StandardOf(UncertaintyComponent component, string setting) =>
        component switch
        {
            { Standard: >= 0, Bound: null } => component.Standard.Value,
            { Standard: null, Bound: >= 0 } => component.Bound.Value / Math.Sqrt(3),
            _ => throw BadInputException.At(setting, "Give either 'standard' or 'bound', and not below 0."),
        };
}
