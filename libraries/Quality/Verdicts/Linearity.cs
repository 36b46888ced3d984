using Ostwald.Contracts.Quality;
using Ostwald.Contracts.Refusals;

namespace Ostwald.Quality.Verdicts;

/// <summary>Meter code, Table 2 and 5.2.3: each level's mean error is at most 2% of full scale, in a linearity test and a gas audit alike.</summary>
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
        return (test is GasAudit ? new GasAuditResult(levels) : new LinearityResult(levels))
            .By([
                .. levels
                    .Where(_ => fullScale is not null)
                    .Select(
                        (level, index) =>
                            Judgement.AtMost(
                                $"level {index + 1} error, % of full scale",
                                level.ErrorPercentOfFullScale!.Value,
                                LimitPercent
                            )
                    ),
            ])
            .Remark(levels.Count < UsualLevels, "Fewer than three levels do not cover the low, middle and high range.");
    }

    private static LevelResult LevelOf(GasLevel level, int index, double? fullScale)
    {
        BadInputException.Unless(
            level.Injections.Count >= InjectionsPerLevel,
            $"levels[{index}].injections",
            $"Each level needs three injections (meter code 5.1.3 d), and this one has {level.Injections.Count}."
        );
        var (reference, measured) = (
            level.Injections.Average(one => one.Reference),
            level.Injections.Average(one => one.Measured)
        );
        var error = Math.Abs(reference - measured);
        return new LevelResult(
            reference,
            measured,
            reference > 1e-12 ? 100 * error / reference : null,
            100 * error / fullScale
        );
    }
}
