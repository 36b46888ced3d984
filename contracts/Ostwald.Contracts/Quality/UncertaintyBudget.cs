using System.ComponentModel;

namespace Ostwald.Contracts.Quality;

/// <summary>The quantities behind the N2O mass flow, each with what makes it uncertain.</summary>
public sealed record UncertaintyBudget
{
    public required UncertainQuantity ConcentrationPpm { get; init; }

    public required UncertainQuantity VelocityMetresPerSecond { get; init; }

    public required UncertainQuantity StackAreaM2 { get; init; }

    public required UncertainQuantity StackTemperatureC { get; init; }

    public required UncertainQuantity StackPressureKPa { get; init; }

    [Description("With it, the budget also gives the uncertainty of the emission factor, and UNC is that.")]
    public UncertainQuantity? AcidTonnesPerHour { get; init; }

    public double NormalPressureKPa { get; init; } = 101.325;

    public double MolarVolumeM3PerKmol { get; init; } = 22.414;
}

public sealed record UncertainQuantity(double Value, IReadOnlyList<UncertaintyComponent>? Components = null);

/// <summary>Either a standard uncertainty or a ± bound, in its quantity's unit.</summary>
public sealed record UncertaintyComponent(string Name, double? Standard = null, double? Bound = null);

public sealed record UncertaintyResult(
    double MassFlowKgPerHour,
    double CombinedKgPerHour,
    double ExpandedKgPerHour,
    double CombinedPercent,
    double ExpandedPercent,
    IReadOnlyList<UncertaintyContribution> Contributions,
    double? FactorCombinedPercent = null,
    double? FactorExpandedPercent = null
);

public sealed record UncertaintyContribution(
    string Quantity,
    string Name,
    double StandardUncertainty,
    double Sensitivity,
    double KgPerHour
);
