using Ostwald.Contracts.Quality;
using Ostwald.Contracts.Refusals;
using Ostwald.Plants.Time;
using Ostwald.Quality.Consequences;
using Ostwald.Quality.Verdicts;

namespace Ostwald.Quality.Analysers;

/// <summary>One analyser's judged tests, in time order.</summary>
public sealed record AnalyserTests(Tenure Tenure, IReadOnlyList<TestResult> Results);

/// <summary>
/// Judges a plant's tests in time order, since an AST depends on the function in force and a QAL3 point on the one
/// before.
/// </summary>
public sealed class TestLog
{
    public TestLog(IReadOnlyList<Analyser> analysers, IReadOnlyList<QualityTest> tests, PlantClock clock)
    {
        var register = new AnalyserRegister(analysers, clock);
        var byTenure = register.Tenures.ToDictionary(tenure => tenure, _ => new List<TestResult>());
        var results = new TestResult[tests.Count];
        var inTimeOrder = tests
            .Select((test, index) => (Test: test, Index: index, Time: clock.Resolve(test.Time, $"tests[{index}].time")))
            .OrderBy(entry => entry.Time)
            .ThenBy(entry => entry.Test.Id, StringComparer.Ordinal);
        foreach (var (test, index, time) in inTimeOrder)
        {
            try
            {
                var tenure = register.TenureOf(test, time);
                var earlier = byTenure[tenure];
                var result = ResultOf(test, time, tenure, earlier, clock);
                earlier.Add(result);
                results[index] = result;
            }
            catch (BadInputException refusal) when (refusal.Place.File is null)
            {
                throw BadInputException.At(
                    $"tests[{index}].{refusal.Place.Setting}".TrimEnd('.'),
                    $"Test {Quoted.Text(test.Id)}: {refusal.Cause}"
                );
            }
        }

        Results = results;
        Analysers = [.. byTenure.Select(entry => new AnalyserTests(entry.Key, entry.Value))];
    }

    /// <summary>In the order in which the tests were given.</summary>
    public IReadOnlyList<TestResult> Results { get; }

    public IReadOnlyList<AnalyserTests> Analysers { get; }

    /// <summary>Whether the test is of a type that is judged against a full scale, and has none.</summary>
    public static bool NeedsFullScale(TestResult result) =>
        result is DriftResult or LinearityResult or RataResult && result.FullScale is null;

    private static TestResult ResultOf(
        QualityTest test,
        DateTimeOffset time,
        Tenure tenure,
        List<TestResult> earlier,
        PlantClock clock
    )
    {
        var fullScale = test.FullScale ?? tenure.Analyser?.FullScale;
        AnalyserRegister.CheckFullScale(fullScale, "fullScale");
        var result = Judge(test, fullScale, earlier, clock) with
        {
            Id = test.Id ?? "",
            Time = time,
            Channel = tenure.Channel,
            Analyser = tenure.Analyser?.Id,
            FullScale = fullScale,
            Test = test,
        };
        CalibrationFunctions.Check(result, earlier);
        return result.RemarkIf(NeedsFullScale(result), "Without a full scale there is no verdict.");
    }

    private static TestResult Judge(QualityTest test, double? fullScale, List<TestResult> earlier, PlantClock clock) =>
        test switch
        {
            StatedCalibration stated => new CalibrationResult(stated.Slope, stated.Intercept),
            DriftCheck check => DailyDrift.Judge(check, fullScale),
            LinearityTest levels => Linearity.Judge(levels, fullScale),
            Rata rata => RelativeAccuracy.Judge(rata, fullScale),
            StratificationTest traverse => Stratification.Judge(traverse),
            OperationalTest period => OperationalPeriod.Judge(period, clock),
            Qal2Test qal2 => Qal2.Judge(qal2, clock),
            SurveillanceTest ast => AnnualSurveillance.Judge(ast, CalibrationFunctions.LatestInUnitOf(ast, earlier)),
            Qal3Check check => ControlCharts.Judge(
                check,
                (Qal3Result?)earlier.FindLast(result => result is Qal3Result)
            ),
            UncertaintyTest budget => new BudgetResult(MassFlowUncertainty.Of(budget.Budget, "budget.")),
            _ => throw new ArgumentOutOfRangeException(nameof(test), test, "No rule judges this type of test."),
        };
}
