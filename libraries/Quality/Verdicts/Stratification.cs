using Ostwald.Contracts.Quality;
using Ostwald.Contracts.Refusals;

namespace Ostwald.Quality.Verdicts;

/// <summary>Meter code 3.2.1: nine points or more, each within 10% of their mean.</summary>
public static class Stratification
{
    private const int MinPoints = 9;
    private const double LimitPercent = 10;

    public static TestResult Judge(StratificationTest test)
    {
        var points = test.Points;
        BadInputException.Unless(
            points.Count >= MinPoints,
            "points",
            $"A traverse needs at least {MinPoints} points (meter code 3.2.1), and this one has {points.Count}."
        );
        BadInputException.Unless(
            points.All(point => point > Judgement.NearZero),
            "points",
            "Every point must be above 0."
        );

        var mean = points.Average();
        var deviationsPercent = points.Select(point => 100 * (point - mean) / mean).ToList();
        var largestPercent = deviationsPercent.Max(Math.Abs);
        List<Criterion> criteria =
        [
            Judgement.AtMost("largest deviation from the mean, %", largestPercent, LimitPercent),
        ];
        if (test.RepeatOfFirstPoint is { } repeat)
        {
            var changePercent = 100 * Math.Abs(repeat - points[0]) / points[0];
            criteria.Add(Judgement.AtMost("change at the first point, %", changePercent, LimitPercent));
        }

        return new StratificationResult(mean, deviationsPercent).JudgedBy(criteria);
    }
}
