using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Quality;
using Ostwald.Contracts.Refusals;
using Ostwald.Plants.Numbers;
using Ostwald.Plants.Time;

namespace Ostwald.Quality.Verdicts;

/// <summary>EN 14181 QAL2: the calibration function, its valid range and the variability test.</summary>
public static class Qal2
{
    private const int MinPairs = 15;
    private const int MinDays = 3;
    private const double RangeExtension = 1.1;

    // As a share of the limit value.
    private const double SpreadForLeastSquares = 0.15;

    // The square of Judgement.NearZero.
    private const double NearZeroSquared = 1e-24;

    public static TestResult Judge(Qal2Test test, PlantClock clock)
    {
        Variability.CheckSettings(test);
        CheckPairs(test.Pairs, clock);

        var method = MethodFor(test);
        var line = method == Qal2Method.LeastSquares ? LeastSquares(test.Pairs) : ThroughZeroOffset(test);
        var validUpTo = RangeExtension * test.Pairs.Max(pair => Variability.Calibrated(line, pair));

        var deviation = Sample.StandardDeviation(Variability.Differences(test, line));
        var sigma0 = Variability.Sigma0(test);
        var kv = Variability.Kv(test.Pairs.Count);
        var result = new Qal2Result(method, line.Slope, line.Intercept, validUpTo, deviation, sigma0, kv);
        return result.JudgedBy(Judgement.AtMost("variability s_D, against σ0 × kv", deviation, sigma0 * kv));
    }

    private static void CheckPairs(IReadOnlyList<ParallelPair> pairs, PlantClock clock)
    {
        BadInputException.Unless(
            pairs.Count >= MinPairs,
            "pairs",
            $"QAL2 needs at least {MinPairs} pairs (EN 14181), and this test has {pairs.Count}."
        );
        BadInputException.Unless(
            pairs.All(pair => pair.Time is not null),
            "pairs",
            $"Each pair needs its 'time', because QAL2 must run over at least {MinDays} days (EN 14181)."
        );
        var days = pairs.DistinctBy(pair => DateOf(pair.Time!.Value, clock)).Count();
        BadInputException.Unless(
            days >= MinDays,
            "pairs",
            $"QAL2 must run over at least {MinDays} days (EN 14181), and this test has {days}."
        );
    }

    // A local time is not resolved: its date is plain even in an hour that the clocks repeat or skip.
    private static DateOnly DateOf(PlantTime time, PlantClock clock) =>
        time.Offset is null ? DateOnly.FromDateTime(time.Local) : clock.Resolve(time).LocalDate();

    private static Qal2Method MethodFor(Qal2Test test)
    {
        var spread = test.Pairs.Max(pair => pair.Reference) - test.Pairs.Min(pair => pair.Reference);
        BadInputException.Unless(
            spread > 0,
            "pairs",
            $"The reference has no spread: QAL2 needs {MinPairs} separate measurements "
                + "by the reference method (EN 14181), not one value repeated."
        );
        return Limit.AtLeast(spread, SpreadForLeastSquares * test.LimitValue)
            ? Qal2Method.LeastSquares
            : Qal2Method.ThroughZeroOffset;
    }

    private static Line LeastSquares(IReadOnlyList<ParallelPair> pairs)
    {
        var meanSignal = pairs.Average(pair => pair.Measured);
        var meanReference = pairs.Average(pair => pair.Reference);
        var sumOfSquares = pairs.Sum(pair => (pair.Measured - meanSignal) * (pair.Measured - meanSignal));
        BadInputException.Unless(
            pairs.DistinctBy(pair => pair.Measured).Count() > 1 && sumOfSquares > NearZeroSquared,
            "pairs",
            "The analyser's signal has no spread, so no line can be fitted (EN 14181)."
        );
        var sumOfProducts = pairs.Sum(pair => (pair.Measured - meanSignal) * (pair.Reference - meanReference));
        var slope = sumOfProducts / sumOfSquares;
        return new Line(slope, meanReference - (slope * meanSignal));
    }

    private static Line ThroughZeroOffset(Qal2Test test)
    {
        var signalAboveZero = test.Pairs.Average(pair => pair.Measured) - test.ZeroOffset;
        BadInputException.Unless(
            signalAboveZero > Judgement.NearZero,
            "zeroOffset",
            "The mean signal must lie above the zero offset, or no line passes through both (EN 14181)."
        );
        var slope = test.Pairs.Average(pair => pair.Reference) / signalAboveZero;

        // Negating would give an intercept of -0 where there is no offset.
        return new Line(slope, 0.0 - (slope * test.ZeroOffset));
    }
}
