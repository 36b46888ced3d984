using System.ComponentModel;

namespace Ostwald.Contracts.Plants;

public sealed record StatedBaseline
{
    [Description("The contract or programme that fixes the factors.")]
    public required string Source { get; init; }

    [Description("Each holds from its date's local midnight until the next one's.")]
    public required IReadOnlyList<StatedFactor> Factors { get; init; }
}

/// <param name="KgPerTonne">kg N2O per tonne of 100% acid.</param>
public sealed record StatedFactor(DateOnly From, double KgPerTonne);
