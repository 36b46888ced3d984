using Ostwald.Contracts.Quality;
using Ostwald.Contracts.Refusals;

namespace Ostwald.Quality.Verdicts;

/// <summary>Meter code 3.2.1: nine points or more, each within 10% of their mean.</summary>
public static class Stratification
{
    private const double LimitPercent = 10;

    public static TestResult Judge(StratificationTest test)
    {
        BadInputException.Unless(
            test.Points.Count >= 9,
            "points",
            $"A traverse needs at least 9 points (meter code 3.2.1), and this one has {test.Points.Count}."
        );
        BadInputException.Unless(test.Points.All(point => point > 1e-12), "points", "Every point must be above 0.");
        var mean = test.Points.Average();
        var deviations = test.Points.Select(point => 100 * (point - mean) / mean).ToList();
        var widest = Judgement.AtMost("largest deviation from the mean, %", deviations.Max(Math.Abs), LimitPercent);
        return new StratificationResult(mean, deviations).By(
            test.RepeatOfFirstPoint is { } repeat
                ?
                [
                    widest,
                    Judgement.AtMost(
                        "change at the first point, %",
                        100 * Math.Abs(repeat - test.Points[0]) / test.Points[0],
                        LimitPercent
                    ),
                ]
                : [widest]
        );
    }
}
