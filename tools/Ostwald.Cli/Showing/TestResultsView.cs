using Ostwald.Contracts.Quality;
using Ostwald.Quality.Intake;

namespace Ostwald.Cli.Showing;

internal static class TestResultsView
{
    private const string Indent = "      ";

    public static void Print(TestResults results)
    {
        foreach (var test in results.Tests)
        {
            var verdict = Show.Name(test.Verdict).ToUpperInvariant();
            var type = QualityIntake.TypeOf(test.Test!);
            Show.Line($"{verdict, -4}  {test.Id}  ({type}, {Show.Name(test.Channel)}, {Show.Time(test.Time)})");
            Show.Lines(Indent, Statistics(test));
            Show.Lines(Indent, test.Criteria.Select(Describe));
            Show.Lines(Indent, test.Remarks);
        }

        var passed = results.Tests.Count(test => test.Verdict == Verdict.Pass);
        var failed = results.Tests.Count(test => test.Verdict == Verdict.Fail);
        var unjudged = results.Tests.Count(test => test.Verdict is null);
        Show.Heading($"{passed} passed, {failed} failed, {unjudged} without a verdict");
    }

    private static IEnumerable<string> Statistics(TestResult test) =>
        test switch
        {
            CalibrationResult calibration => [$"{calibration.Slope:G6} × mean + {calibration.Intercept:G6}"],
            DriftResult drift => [Describe(drift)],
            LinearityResult linearity => Describe(linearity),
            RataResult rata => Describe(rata),
            Qal2Result qal2 => [Describe(qal2)],
            BudgetResult budget => [Describe(budget.Uncertainty)],
            _ => [],
        };

    private static string Describe(Criterion criterion)
    {
        var remark = criterion.Met ? "" : "  NOT MET";
        return $"{criterion.Name}: {criterion.Value:G5}, limit {criterion.Limit:G5}{remark}";
    }

    private static string Describe(DriftResult drift) =>
        $"zero {drift.Zero?.Difference:+0.###;-0.###;0}, span {drift.Span?.Difference:+0.###;-0.###;0}: "
        + Show.Name(drift.State);

    private static IEnumerable<string> Describe(LinearityResult linearity) =>
        linearity.Levels.Select(level =>
            $"reference {level.MeanReference:G6}, measured {level.MeanMeasured:G6}, "
            + $"error {Show.Number(level.ErrorPercentOfReference, 2)}% of the reference"
        );

    private static IEnumerable<string> Describe(RataResult rata)
    {
        foreach (var (index, run) in rata.Runs.Index())
        {
            var rejected = run.Used ? "" : ", rejected";
            yield return $"run {index + 1, 2}: reference {run.Reference:G8}, measured {run.Measured:G8}, "
                + $"d {run.Difference:G6}{rejected}";
        }

        var bias = rata.BiasPresent ? "present" : "absent";
        yield return $"mean reference {rata.MeanReference:G8}, mean d {rata.MeanDifference:G6}, "
            + $"s_d {rata.StandardDeviation:G6}, cc {rata.ConfidenceCoefficient:G6}, "
            + $"RA {Show.Number(rata.RelativeAccuracyPercent, 2)}%, bias {bias}";
    }

    private static string Describe(Qal2Result qal2) =>
        $"{qal2.Slope:G6} × signal + {qal2.Intercept:G6} ({Show.Name(qal2.Method)}), "
        + $"valid from 0 to {qal2.ValidUpTo:G6}";

    private static string Describe(UncertaintyResult uncertainty)
    {
        var combinedPercent = uncertainty.FactorCombinedPercent ?? uncertainty.CombinedPercent;
        var expandedPercent = uncertainty.FactorExpandedPercent ?? uncertainty.ExpandedPercent;
        return $"combined {combinedPercent:N2}%, expanded {expandedPercent:N2}%";
    }
}
