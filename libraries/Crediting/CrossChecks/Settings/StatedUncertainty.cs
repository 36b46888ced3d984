using Ostwald.Contracts.Findings;
using Ostwald.Contracts.Plants;
using Ostwald.Plants.Methodologies;
using Ostwald.Plants.Numbers;

namespace Ostwald.Crediting.CrossChecks.Settings;

/// <summary>UNC is deducted from the baseline, so stating too little of it earns credits.</summary>
internal static class StatedUncertainty
{
    private const double LeastPercent = 1;

    private static readonly CrossCheck TooLow = new(
        "uncertainty-too-low",
        Topic.BaselineFactor,
        "Set 'uncertaintyPercent' from the laboratory's budget, or leave it out to use the recorded one."
    );

    public static IEnumerable<Finding> Of(Ledger ledger)
    {
        if (ledger.Uncertainty is not { } used)
        {
            yield break;
        }

        var budget = ledger.Quality.Uncertainty;
        var budgetPercent = used.Kind == UncertaintyKind.Expanded ? budget?.ExpandedPercent : budget?.CombinedPercent;
        var neededPercent = Math.Max(LeastPercent, budgetPercent ?? 0);
        if (Limit.AtLeast(used.Percent, neededPercent))
        {
            yield break;
        }

        var reason =
            neededPercent > LeastPercent
                ? $"budget {budget!.Test} gives {budgetPercent:0.####}%"
                : $"no measuring system is better than {LeastPercent}%";
        var message = $"The uncertainty, UNC, is {used.Percent:0.####}%, but {reason}.";
        var error = (100 - used.Percent) / Math.Max(0, 100 - neededPercent);
        yield return TooLow.Raise(ledger.Methodology, campaign: null, message) with
        {
            Found = new Quantity(used.Percent, "%"),
            TonnesCo2eAtStake = Stakes.OfBaselineTimes(ledger.Creditings, error),
        };
    }
}
