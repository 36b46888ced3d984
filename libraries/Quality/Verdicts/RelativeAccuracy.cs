using Ostwald.Contracts.Quality;
using Ostwald.Contracts.Refusals;
using Ostwald.Plants.Numbers;

namespace Ostwald.Quality.Verdicts;

/// <summary>Meter code 4.5.8: the relative accuracy test audit, with its bias test.</summary>
public static class RelativeAccuracy
{
    private const double LimitPercent = 10;
    private const double ShareOfFullScale = 0.02;

    public static TestResult Judge(Rata test, double? fullScale)
    {
        var used = UsedRuns(test);
        var differences = used.ConvertAll(run => run.Reference - run.Measured);
        var (meanReference, meanDifference, deviation) = (
            used.Average(run => run.Reference),
            differences.Average(),
            Sample.StandardDeviation(differences)
        );
        var t = Judgement.StudentQuantile(0.975, used.Count - 1);
        var confidence = t * deviation / Math.Sqrt(used.Count);
        var size = Math.Abs(meanDifference);
        double? accuracy = meanReference > 1e-12 ? 100 * (size + confidence) / meanReference : null;
        var runs = test
            .Runs.Select(run => new RunResult(
                run.Reference,
                run.Measured,
                run.Reference - run.Measured,
                run.Used,
                run.Used ? null : IsOutlier(run.Reference - run.Measured, differences)
            ))
            .ToList();
        var result = new RataResult(
            meanReference,
            used.Average(run => run.Measured),
            meanDifference,
            deviation,
            t,
            confidence,
            accuracy,
            size > 0 && Limit.AtLeast(size, confidence),
            runs
        ).Remark(runs.Any(run => run.Outlier == false), "A rejected run is not an outlier by Grubbs' test at 95%.");
        if (fullScale is not { } scale)
        {
            return result;
        }

        // Table 2, note a: a low reference is judged against full scale. Bias fails on its limit, unlike every other criterion.
        var allowance = ShareOfFullScale * scale;
        return result
            .By(
                accuracy is { } percent && Limit.AtLeast(meanReference, scale / 2)
                    ? Judgement.AtMost("relative accuracy, %", percent, LimitPercent)
                    : Judgement.AtMost("|mean d| + cc, against 2% of full scale", size + confidence, allowance),
                new Criterion(
                    "bias |mean d| − cc, under 2% of full scale",
                    size - confidence,
                    allowance,
                    !Limit.AtLeast(size - confidence, allowance)
                )
            )
            .Remark(
                meanReference > scale,
                "The reference lies above the full scale. Is that this channel's full scale?"
            );
    }

    private static List<RataRun> UsedRuns(Rata test)
    {
        var used = test.Runs.Where(run => run.Used).ToList();
        var rejected = test.Runs.Count - used.Count;
        BadInputException.Unless(
            test.Runs.Count is >= 9 and <= 12,
            "runs",
            $"A RATA needs 9 to 12 runs (meter code 4.5.8), and this one has {test.Runs.Count}."
        );
        BadInputException.Unless(
            rejected <= 3,
            "runs",
            $"At most 3 runs may be rejected (meter code 4.5.8), and {rejected} are."
        );
        BadInputException.Unless(
            used.Count >= 9,
            "runs",
            $"At least 9 runs must be used (meter code 4.5.8), and only {used.Count} are."
        );
        foreach (var (index, run) in test.Runs.Index())
        {
            BadInputException.Unless(
                !run.Used || Limit.AtLeast(run.Minutes ?? 30, 30),
                $"runs[{index}].minutes",
                "Each run must last at least 30 minutes (meter code 4.5.8)."
            );
        }

        return used;
    }

    // Two-sided Grubbs, among the used runs and this one alone, so that two wild runs cannot mask each other.
    private static bool IsOutlier(double difference, List<double> usedDifferences)
    {
        List<double> sample = [.. usedDifferences, difference];
        var count = sample.Count;
        var t = Judgement.StudentQuantile(1 - (0.05 / (2 * count)), count - 2);
        var critical = (count - 1) / Math.Sqrt(count) * Math.Sqrt(t * t / (count - 2 + (t * t)));
        return !Limit.AtMost(Math.Abs(difference - sample.Average()), critical * Sample.StandardDeviation(sample));
    }
}
