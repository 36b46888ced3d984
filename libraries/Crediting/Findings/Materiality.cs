using Ostwald.Contracts.Findings;
using Ostwald.Contracts.Plants;
using Ostwald.Plants.Numbers;

namespace Ostwald.Crediting.Findings;

/// <summary>How grave a finding is, by the share of its campaign's reduction that it puts in doubt.</summary>
internal static class Materiality
{
    // Below this, treat the stake as zero: it is rounding error between two ways of adding up the same hours.
    private const double LeastTonnesCo2e = 1e-6;

    public static bool IsAtStake(double tonnesCo2e) => tonnesCo2e > LeastTonnesCo2e;

    /// <summary>Blocking above the plant's materiality, a warning above a tenth of it, and otherwise a note.</summary>
    public static Severity SeverityOf(Plant plant, double atStakeTonnesCo2e, double reductionTonnesCo2e)
    {
        var materialTonnes = plant.MaterialityPercent / 100 * Math.Abs(reductionTonnesCo2e);
        if (!Limit.AtMost(atStakeTonnesCo2e, materialTonnes))
        {
            return Severity.Blocking;
        }

        return atStakeTonnesCo2e > materialTonnes / 10 ? Severity.Warning : Severity.Note;
    }
}
