using Ostwald.Contracts.Emissions;

namespace Ostwald.Crediting.Cbam;

/// <summary>
/// The values that the acts fix for nitric acid. A signed year is recomputed with them, so a revision needs a new
/// version of the rules. Until then a plant can state its own factors.
/// </summary>
public static class CbamValues
{
    public const string MethodAct = "Implementing Regulation (EU) 2025/2547";
    public const string AllocationAct = "Implementing Regulation (EU) 2025/2620";

    /// <summary>What a default value for fertiliser goods is multiplied by.</summary>
    public const double MarkUp = 1.01;

    /// <summary>The benchmark of the acid's own process, in t CO2e a tonne.</summary>
    public const double AcidBenchmark = 0.151;

    /// <summary>The same with its ammonia, for acid that is declared at its default value.</summary>
    public const double DefaultAcidBenchmark = 0.582;

    public const double AmmoniaBenchmark = 1.522;

    public const double KgNitrogenPerTonne = 1000 * 14.007 / 63.012;

    /// <summary>The cross-sectoral correction factor has been set, at 1, up to this year.</summary>
    public const int LastYearCorrected = 2030;

    private static readonly double[] FactorsFromFirstYear = [0.975, 0.95, 0.90, 0.775, 0.515, 0.39, 0.265, 0.14];

    /// <summary>The share of free allocation that is left in a year, before the correction factor.</summary>
    public static double FactorOf(int year, CbamInputs? inputs) =>
        inputs?.CbamFactor ?? FactorsFromFirstYear.ElementAtOrDefault(year - ReportingYear.FirstCbamYear);
}
