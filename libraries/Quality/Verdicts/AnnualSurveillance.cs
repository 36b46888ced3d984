using Ostwald.Contracts.Quality;
using Ostwald.Contracts.Refusals;
using Ostwald.Plants.Numbers;

namespace Ostwald.Quality.Verdicts;

/// <summary>EN 14181 AST: whether the calibration function still holds.</summary>
public static class AnnualSurveillance
{
    private const int MinPairs = 5;
    private const double VariabilityFactor = 1.5;
    private const double OneSided95Quantile = 0.95;

    public static TestResult Judge(SurveillanceTest test, Line? inForce)
    {
        Variability.CheckSettings(test);
        var count = test.Pairs.Count;
        BadInputException.Unless(
            count >= MinPairs,
            "pairs",
            $"An AST needs at least {MinPairs} pairs (EN 14181), and this test has {count}."
        );

        var function = test.Function ?? inForce;
        var line = function ?? new Line(Slope: 1);
        var differences = Variability.Differences(test, line);
        var mean = differences.Average();
        var deviation = Sample.StandardDeviation(differences);

        var sigma0 = Variability.Sigma0(test);
        var kv = Variability.Kv(count);
        var t = Judgement.StudentQuantile(OneSided95Quantile, count - 1);
        var deviationLimit = VariabilityFactor * sigma0 * kv;
        var meanLimit = (t * deviation / Math.Sqrt(count)) + sigma0;
        return new SurveillanceResult(line, mean, deviation, sigma0, kv, t)
            .JudgedBy(
                Judgement.AtMost("variability s_D, against 1.5 × σ0 × kv", deviation, deviationLimit),
                Judgement.AtMost("|mean D|, against t × s_D / √N + σ0", Math.Abs(mean), meanLimit)
            )
            .RemarkIf(function is null, "No calibration function was in force, so the signal was taken as it is.");
    }
}
