using Ostwald.Contracts.Findings;
using Ostwald.Plants.Methodologies;
using Ostwald.Plants.Numbers;

namespace Ostwald.Crediting.CrossChecks.Settings;

/// <summary>Settings that multiply the credits, or quieten the findings, and that nothing measured can check.</summary>
internal static class StatedSettings
{
    private const double AlbertaGwp = 310;
    private const double MostMaterialityPercent = 2;

    // The IPCC's second, fourth, sixth and fifth assessments.
    private static readonly double[] PublishedGwps = [310, 298, 273, 265];

    private static readonly CrossCheck UnknownGwp = new(
        "gwp-unknown",
        Topic.Reductions,
        "Set 'gwp' to the value that the programme prescribes."
    );

    private static readonly CrossCheck HighMateriality = new(
        "materiality-too-high",
        Topic.Reductions,
        $"Set 'materialityPercent' to {MostMaterialityPercent} or less, and deal with the findings that then block."
    );

    public static IEnumerable<Finding> Of(Ledger ledger)
    {
        var plant = ledger.Plant;
        var allowedGwps = ledger.Methodology.IsAlberta ? [AlbertaGwp] : PublishedGwps;
        if (!allowedGwps.Contains(plant.Gwp))
        {
            var message = $"The GWP is {plant.Gwp}, and must be {string.Join(" or ", allowedGwps)}. Is it mistyped?";
            var excessShare = 1 - (allowedGwps.Max() / plant.Gwp);
            yield return UnknownGwp.Raise(ledger.Methodology, campaign: null, message) with
            {
                Found = new Quantity(plant.Gwp, "t CO2e/t"),
                TonnesCo2eAtStake = excessShare > 0 ? Stakes.IfAny(ledger.ReductionTonnesCo2e * excessShare) : null,
            };
        }

        if (!Limit.AtMost(plant.MaterialityPercent, MostMaterialityPercent))
        {
            var message =
                $"Materiality is {plant.MaterialityPercent}%, and may be at most {MostMaterialityPercent}%. "
                + "Findings that put more than that at stake no longer block.";
            yield return HighMateriality.Raise(ledger.Methodology, campaign: null, message);
        }
    }
}
