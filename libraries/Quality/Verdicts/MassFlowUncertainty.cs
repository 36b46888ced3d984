using Ostwald.Contracts.Quality;
using Ostwald.Contracts.Refusals;
using Ostwald.Plants.Numbers;

namespace Ostwald.Quality.Verdicts;

/// <summary>ISO 14956: u_c² = Σ (sensitivity × u)², a ± bound gives u = bound / √3, and U = 2 u_c.</summary>
public static class MassFlowUncertainty
{
    private const double CoverageFactor = 2;

    public static UncertaintyResult Of(UncertaintyBudget budget, string setting = "")
    {
        var kelvin = Gas.NormalKelvin + budget.StackTemperatureC.Value;
        BadInputException.Unless(
            budget is { NormalPressureKPa: > 1, MolarVolumeM3PerKmol: > 1 },
            $"{setting}normalPressureKPa",
            "The normal pressure and the molar volume must be above 1."
        );
        var flowNm3PerHour =
            budget.VelocityMetresPerSecond.Value
            * budget.StackAreaM2.Value
            * 3600
            * Gas.NormalKelvin
            / kelvin
            * budget.StackPressureKPa.Value
            / budget.NormalPressureKPa;
        var kgPerHour =
            budget.ConcentrationPpm.Value * Gas.N2oKgPerKmol / budget.MolarVolumeM3PerKmol * flowNm3PerHour * 1e-6;

        // The mass flow is a product, so each sensitivity is the mass flow over that quantity.
        IEnumerable<UncertaintyContribution> Of(string name, UncertainQuantity quantity, double? divisor = null)
        {
            BadInputException.Unless(
                Math.Abs(divisor ?? quantity.Value) > 1e-9 && (divisor is null ? quantity.Value > 0 : kelvin > 0),
                $"{setting}{name}.value",
                "This quantity must be above 0, or a temperature above absolute zero."
            );
            return (quantity.Components ?? []).Select(
                (component, index) =>
                {
                    var (standard, sensitivity) = (
                        StandardOf(component, $"{setting}{name}.components[{index}]"),
                        kgPerHour / (divisor ?? quantity.Value)
                    );
                    return new UncertaintyContribution(
                        name,
                        component.Name,
                        standard,
                        sensitivity,
                        Math.Abs(sensitivity * standard)
                    );
                }
            );
        }

        List<UncertaintyContribution> contributions =
        [
            .. Of("concentrationPpm", budget.ConcentrationPpm),
            .. Of("velocityMetresPerSecond", budget.VelocityMetresPerSecond),
            .. Of("stackAreaM2", budget.StackAreaM2),
            .. Of("stackTemperatureC", budget.StackTemperatureC, -kelvin),
            .. Of("stackPressureKPa", budget.StackPressureKPa),
        ];
        var combined = Combine(contributions);
        var factorPercent = budget.AcidTonnesPerHour is { } acid
            ? 100 * Combine([.. contributions, .. Of("acidTonnesPerHour", acid)]) / kgPerHour
            : (double?)null;
        var percent = 100 * combined / kgPerHour;
        return new UncertaintyResult(
            kgPerHour,
            combined,
            CoverageFactor * combined,
            percent,
            CoverageFactor * percent,
            contributions,
            factorPercent,
            CoverageFactor * factorPercent
        );
    }

    private static double Combine(List<UncertaintyContribution> contributions) =>
        Math.Sqrt(contributions.Sum(one => one.KgPerHour * one.KgPerHour));

    private static double StandardOf(UncertaintyComponent component, string setting) =>
        component switch
        {
            { Standard: >= 0 and var standard, Bound: null } => standard,
            { Standard: null, Bound: >= 0 and var bound } => bound / Math.Sqrt(3),
            _ => throw BadInputException.At(setting, "Give either 'standard' or 'bound', and not below 0."),
        };
}
