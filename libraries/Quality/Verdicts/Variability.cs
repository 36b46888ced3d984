using MathNet.Numerics.Distributions;
using Ostwald.Contracts.Quality;
using Ostwald.Contracts.Refusals;

namespace Ostwald.Quality.Verdicts;

/// <summary>EN 14181: the terms of the variability test, which QAL2 and the AST share.</summary>
internal static class Variability
{
    // The permitted uncertainty is a 95% confidence interval.
    private const double DeviationsIn95Percent = 1.96;

    public static void CheckSettings(ParallelTest test)
    {
        BadInputException.Unless(
            test.LimitValue > 0,
            "limitValue",
            "The limit value must be above 0: σ0 is a share of it (EN 14181)."
        );
        BadInputException.Unless(
            test.PermittedUncertaintyPercent is > 0 and <= 100,
            "permittedUncertaintyPercent",
            "The permitted uncertainty must be above 0 and at most 100."
        );
        BadInputException.Unless(
            Math.Abs(test.ErrorPercent ?? 0) < 100,
            "errorPercent",
            "The error must be under 100%."
        );
    }

    /// <summary>σ0: the permitted uncertainty as a standard deviation.</summary>
    public static double Sigma0(ParallelTest test) =>
        test.PermittedUncertaintyPercent / 100 * test.LimitValue / DeviationsIn95Percent;

    /// <summary>k_v: the root of χ²'s median over its degrees of freedom.</summary>
    public static double Kv(int pairs) => Math.Sqrt(ChiSquared.InvCDF(pairs - 1, 0.5) / (pairs - 1));

    /// <summary>D: each reference value less the calibrated signal.</summary>
    public static List<double> Differences(ParallelTest test, Line function) =>
        [.. test.Pairs.Select(pair => pair.Reference - Calibrated(function, pair))];

    public static double Calibrated(Line function, ParallelPair pair) =>
        (function.Slope * pair.Measured) + function.Intercept;
}
