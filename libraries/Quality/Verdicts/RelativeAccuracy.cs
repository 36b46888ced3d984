using Ostwald.Contracts.Quality;
using Ostwald.Contracts.Refusals;
using Ostwald.Plants.Numbers;

namespace Ostwald.Quality.Verdicts;

/// <summary>Meter code 4.5.8: the relative accuracy test audit, with its bias test.</summary>
public static class RelativeAccuracy
{
    /// <summary>The least that a run may last, and the length of one that states none.</summary>
    internal const double RunMinutes = 30;

    private const int MinRuns = 9;
    private const int MaxRuns = 12;
    private const int MaxRejectedRuns = 3;
    private const double LimitPercent = 10;
    private const double ShareOfFullScale = 0.02;
    private const double TwoSided95Quantile = 0.975;
    private const double GrubbsSignificance = 0.05;

    public static TestResult Judge(Rata test, double? fullScale)
    {
        CheckRuns(test.Runs);
        var statistics = StatisticsOf(test.Runs);
        var result = statistics.RemarkIf(
            statistics.Runs.Any(run => run.Outlier == false),
            "A rejected run is not an outlier by Grubbs' test at 95%."
        );
        if (fullScale is not { } scale)
        {
            return result;
        }

        return result
            .JudgedBy(Accuracy(statistics, scale), Bias(statistics, scale))
            .RemarkIf(
                statistics.MeanReference > scale,
                "The reference lies above the full scale. Is that this channel's full scale?"
            );
    }

    private static void CheckRuns(IReadOnlyList<RataRun> runs)
    {
        var used = runs.Count(run => run.Used);
        var rejected = runs.Count - used;
        BadInputException.Unless(
            runs.Count is >= MinRuns and <= MaxRuns,
            "runs",
            $"A RATA needs {MinRuns} to {MaxRuns} runs (meter code 4.5.8), and this one has {runs.Count}."
        );
        BadInputException.Unless(
            rejected <= MaxRejectedRuns,
            "runs",
            $"At most {MaxRejectedRuns} runs may be rejected (meter code 4.5.8), and {rejected} are."
        );
        BadInputException.Unless(
            used >= MinRuns,
            "runs",
            $"At least {MinRuns} runs must be used (meter code 4.5.8), and only {used} are."
        );
        foreach (var (index, run) in runs.Index())
        {
            BadInputException.Unless(
                !run.Used || Limit.AtLeast(run.Minutes ?? RunMinutes, RunMinutes),
                $"runs[{index}].minutes",
                $"Each run must last at least {RunMinutes} minutes (meter code 4.5.8)."
            );
        }
    }

    // d = reference − measured; cc = t × s_d / √n; RA = (|mean d| + cc) / mean reference × 100.
    private static RataResult StatisticsOf(IReadOnlyList<RataRun> runs)
    {
        var used = runs.Where(run => run.Used).ToList();
        var meanReference = used.Average(run => run.Reference);
        var meanMeasured = used.Average(run => run.Measured);
        var differences = used.ConvertAll(run => run.Reference - run.Measured);
        var meanDifference = differences.Average();
        var deviation = Sample.StandardDeviation(differences);

        var t = Judgement.StudentQuantile(TwoSided95Quantile, used.Count - 1);
        var confidence = t * deviation / Math.Sqrt(used.Count);
        var absoluteMean = Math.Abs(meanDifference);
        double? accuracyPercent =
            meanReference > Judgement.NearZero ? 100 * (absoluteMean + confidence) / meanReference : null;
        var biasPresent = absoluteMean > 0 && Limit.AtLeast(absoluteMean, confidence);
        return new RataResult(
            meanReference,
            meanMeasured,
            meanDifference,
            deviation,
            t,
            confidence,
            accuracyPercent,
            biasPresent,
            [.. runs.Select(run => ResultOf(run, differences))]
        );
    }

    // Table 2, note a: a reference under half of full scale is judged against the full scale instead.
    private static Criterion Accuracy(RataResult rata, double fullScale)
    {
        if (rata.RelativeAccuracyPercent is { } percent && Limit.AtLeast(rata.MeanReference, fullScale / 2))
        {
            return Judgement.AtMost("relative accuracy, %", percent, LimitPercent);
        }

        var error = Math.Abs(rata.MeanDifference) + rata.ConfidenceCoefficient;
        return Judgement.AtMost("|mean d| + cc, against 2% of full scale", error, ShareOfFullScale * fullScale);
    }

    // Unlike every other criterion, bias fails when it is exactly on its limit.
    private static Criterion Bias(RataResult rata, double fullScale)
    {
        var bias = Math.Abs(rata.MeanDifference) - rata.ConfidenceCoefficient;
        var limit = ShareOfFullScale * fullScale;
        return new Criterion(
            "bias |mean d| − cc, under 2% of full scale",
            bias,
            limit,
            Met: !Limit.AtLeast(bias, limit)
        );
    }

    private static RunResult ResultOf(RataRun run, List<double> usedDifferences)
    {
        var difference = run.Reference - run.Measured;
        bool? isOutlier = run.Used ? null : IsOutlier(difference, usedDifferences);
        return new RunResult(run.Reference, run.Measured, difference, run.Used, isOutlier);
    }

    // Grubbs' two-sided test, among the used runs and this one alone, so that two wild runs cannot mask each other.
    private static bool IsOutlier(double difference, List<double> usedDifferences)
    {
        List<double> sample = [.. usedDifferences, difference];
        var count = sample.Count;
        var t = Judgement.StudentQuantile(1 - (GrubbsSignificance / (2 * count)), count - 2);
        var critical = (count - 1) / Math.Sqrt(count) * Math.Sqrt(t * t / (count - 2 + (t * t)));
        return !Limit.AtMost(Math.Abs(difference - sample.Average()), critical * Sample.StandardDeviation(sample));
    }
}
