namespace Ostwald.Crediting.Means;

public static class Factors
{
    // Below this, treat the acid as zero: it is rounding error.
    private const double LeastAcidTonnes = 1e-9;

    public static bool CanDivideBy(double acidTonnes) => acidTonnes > LeastAcidTonnes;

    /// <summary>t N2O per t acid. Null without acid.</summary>
    public static double? Of(double? n2oTonnes, double acidTonnes) =>
        CanDivideBy(acidTonnes) ? n2oTonnes / acidTonnes : null;
}
