using Ostwald.Contracts.Quality;
using Ostwald.Contracts.Refusals;
using Ostwald.Plants.Numbers;

namespace Ostwald.Quality.Verdicts;

/// <summary>EN 14181 AST: whether the calibration function still holds.</summary>
public static class AnnualSurveillance
{
    public static TestResult Judge(SurveillanceTest test, Line? inForce)
    {
        var sigma0 = Qal2.Sigma0(test);
        var count = test.Pairs.Count;
        BadInputException.Unless(
            count >= 5,
            "pairs",
            $"An AST needs at least 5 pairs (EN 14181), and this test has {count}."
        );
        var line = test.Function ?? inForce ?? new Line(1);
        var differences = Qal2.Differences(test, line);
        var (mean, deviation) = (differences.Average(), Sample.StandardDeviation(differences));
        var (kv, t) = (Judgement.Kv(count), Judgement.StudentQuantile(0.95, count - 1));
        return new SurveillanceResult(line, mean, deviation, sigma0, kv, t)
            .By(
                Judgement.AtMost("variability s_D, against 1.5 × σ0 × kv", deviation, 1.5 * sigma0 * kv),
                Judgement.AtMost(
                    "|mean D|, against t × s_D / √N + σ0",
                    Math.Abs(mean),
                    (t * deviation / Math.Sqrt(count)) + sigma0
                )
            )
            .Remark(
                (test.Function ?? inForce) is null,
                "No calibration function was in force, so the signal was taken as it is."
            );
    }
}
