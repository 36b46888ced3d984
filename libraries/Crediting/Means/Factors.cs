namespace Ostwald.Crediting.Means;

public static class Factors
{
    // Less is the rounding left when every hour's acid has been taken away again.
    private const double LeastAcidTonnes = 1e-9;

    /// <summary>t N2O per t acid, undefined without acid.</summary>
    public static double? Of(double? n2oTonnes, double acidTonnes) =>
        acidTonnes > LeastAcidTonnes ? n2oTonnes / acidTonnes : null;
}
