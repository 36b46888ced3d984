using System.ComponentModel;

namespace Ostwald.Contracts.Plants;

public sealed record Regulation
{
    [Description("In force from this date's local midnight.")]
    public required DateOnly From { get; init; }

    public required RegulationKind Kind { get; init; }

    [Description("perTonne: kg N2O per t acid. annualMass: t N2O a year. massFlow: kg/h. concentration: mg/Nm3.")]
    public required double Limit { get; init; }

    public string? Source { get; init; }
}

public enum RegulationKind
{
    PerTonne,
    AnnualMass,
    MassFlow,
    Concentration,
}
