using Ostwald.Contracts.Quality;
using Ostwald.Contracts.Refusals;
using Ostwald.Plants.Numbers;
using Ostwald.Plants.Time;

namespace Ostwald.Quality.Verdicts;

/// <summary>EN 14181 QAL2: the calibration function, its valid range and the variability test.</summary>
public static class Qal2
{
    private const double SpreadForLeastSquares = 0.15;
    private const double RangeExtension = 1.1;

    public static TestResult Judge(Qal2Test test, PlantClock clock)
    {
        var sigma0 = Sigma0(test);
        BadInputException.Unless(
            test.Pairs.Count >= 15,
            "pairs",
            $"QAL2 needs at least 15 pairs (EN 14181), and this test has {test.Pairs.Count}."
        );
        BadInputException.Unless(
            test.Pairs.All(pair => pair.Time is not null),
            "pairs",
            "Each pair needs its 'time', because QAL2 must run over at least 3 days (EN 14181)."
        );
        var days = test
            .Pairs.DistinctBy(pair =>
                pair.Time!.Value is { Offset: null } local
                    ? DateOnly.FromDateTime(local.Local)
                    : clock.Resolve(pair.Time.Value).LocalDate()
            )
            .Count();
        BadInputException.Unless(
            days >= 3,
            "pairs",
            $"QAL2 must run over at least 3 days (EN 14181), and this test has {days}."
        );

        var spread = test.Pairs.Max(pair => pair.Reference) - test.Pairs.Min(pair => pair.Reference);
        BadInputException.Unless(
            spread > 0,
            "pairs",
            "The reference has no spread: QAL2 needs 15 separate measurements by the reference method (EN 14181), not one value repeated."
        );
        var method = Limit.AtLeast(spread, SpreadForLeastSquares * test.LimitValue)
            ? Qal2Method.LeastSquares
            : Qal2Method.ThroughZeroOffset;
        var line = method == Qal2Method.LeastSquares ? LeastSquares(test.Pairs) : ThroughZeroOffset(test);
        var deviation = Sample.StandardDeviation(Differences(test, line));
        var kv = Judgement.Kv(test.Pairs.Count);
        return new Qal2Result(
            method,
            line.Slope,
            line.Intercept,
            RangeExtension * test.Pairs.Max(pair => Calibrated(line, pair)),
            deviation,
            sigma0,
            kv
        ).By(Judgement.AtMost("variability s_D, against σ0 × kv", deviation, sigma0 * kv));
    }

    internal static double Sigma0(ParallelTest test)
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
        return test.PermittedUncertaintyPercent / 100 * test.LimitValue / 1.96;
    }

    internal static List<double> Differences(ParallelTest test, Line line) =>
        [.. test.Pairs.Select(pair => pair.Reference - Calibrated(line, pair))];

    private static double Calibrated(Line line, ParallelPair pair) => (line.Slope * pair.Measured) + line.Intercept;

    private static Line LeastSquares(IReadOnlyList<ParallelPair> pairs)
    {
        var (x, y) = (pairs.Average(pair => pair.Measured), pairs.Average(pair => pair.Reference));
        var squares = pairs.Sum(pair => (pair.Measured - x) * (pair.Measured - x));
        BadInputException.Unless(
            pairs.DistinctBy(pair => pair.Measured).Count() > 1 && squares > 1e-24,
            "pairs",
            "The analyser's signal has no spread, so no line can be fitted (EN 14181)."
        );
        var slope = pairs.Sum(pair => (pair.Measured - x) * (pair.Reference - y)) / squares;
        return new Line(slope, y - (slope * x));
    }

    private static Line ThroughZeroOffset(Qal2Test test)
    {
        var rise = test.Pairs.Average(pair => pair.Measured) - test.ZeroOffset;
        BadInputException.Unless(
            rise > 1e-12,
            "zeroOffset",
            "The mean signal must lie above the zero offset, or no line passes through both (EN 14181)."
        );
        var slope = test.Pairs.Average(pair => pair.Reference) / rise;
        return new Line(slope, 0.0 - (slope * test.ZeroOffset));
    }
}
