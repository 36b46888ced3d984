using Ostwald.Contracts.Quality;
using Ostwald.Contracts.Refusals;

namespace Ostwald.Quality.Verdicts;

/// <summary>
/// Meter code, Table 2 and 5.2.3: each level's mean error is at most 2% of full scale, in a linearity test and a gas
/// audit alike.
/// </summary>
public static class Linearity
{
    private const int InjectionsPerLevel = 3;
    private const int UsualLevels = 3;
    private const double LimitPercent = 2;

    public static TestResult Judge(LinearityTest test, double? fullScale)
    {
        BadInputException.Unless(
            test.Levels.Count > 0,
            "levels",
            "There is no level of gas. Each level needs three injections (meter code 5.1.3 d)."
        );
        var levels = test.Levels.Select((level, index) => LevelOf(level, index, fullScale)).ToList();
        BadInputException.Unless(
            levels.Count == 1 || levels.DistinctBy(level => level.MeanReference).Count() > 1,
            "levels",
            "The reference has no spread: linearity needs gases of different concentrations (meter code 4.5.4)."
        );

        var result = test is GasAudit ? new GasAuditResult(levels) : new LinearityResult(levels);
        return result
            .JudgedBy([.. Criteria(levels)])
            .RemarkIf(
                levels.Count < UsualLevels,
                "Fewer than three levels do not cover the low, middle and high range."
            );
    }

    // Without a full scale there are none.
    private static IEnumerable<Criterion> Criteria(List<LevelResult> levels)
    {
        foreach (var (index, level) in levels.Index())
        {
            if (level.ErrorPercentOfFullScale is { } errorPercent)
            {
                yield return Judgement.AtMost($"level {index + 1} error, % of full scale", errorPercent, LimitPercent);
            }
        }
    }

    private static LevelResult LevelOf(GasLevel level, int index, double? fullScale)
    {
        BadInputException.Unless(
            level.Injections.Count >= InjectionsPerLevel,
            $"levels[{index}].injections",
            $"Each level needs three injections (meter code 5.1.3 d), and this one has {level.Injections.Count}."
        );
        var reference = level.Injections.Average(injection => injection.Reference);
        var measured = level.Injections.Average(injection => injection.Measured);
        var error = Math.Abs(reference - measured);
        return new LevelResult(
            reference,
            measured,
            ErrorPercentOfReference: reference > Judgement.NearZero ? 100 * error / reference : null,
            ErrorPercentOfFullScale: 100 * error / fullScale
        );
    }
}
