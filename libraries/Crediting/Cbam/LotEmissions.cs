using Ostwald.Contracts.Emissions;

namespace Ostwald.Crediting.Cbam;

/// <summary>What one lot of ammonia brings with it, in t CO2e. A part that the lot does not state is null.</summary>
public sealed record LotEmissions(double Total, double? Indirect, double? FreeAllocation)
{
    /// <param name="factor">The year's share of free allocation.</param>
    public static LotEmissions Of(AmmoniaLot lot, double factor) =>
        lot.Basis switch
        {
            LotBasis.Exempt => new(Total: 0, Indirect: 0, FreeAllocation: 0),
            LotBasis.Actual => new(
                lot.Tonnes * lot.TotalPerTonne!.Value,
                lot.Tonnes * lot.IndirectPerTonne,
                lot.Tonnes * lot.FreeAllocationPerTonne
            ),
            _ => new(
                lot.Tonnes * lot.TotalPerTonne!.Value * CbamValues.MarkUp,
                lot.Tonnes * lot.IndirectPerTonne * CbamValues.MarkUp,
                lot.Tonnes * factor * CbamValues.AmmoniaBenchmark
            ),
        };
}
