using Ostwald.Contracts.Quality;
using Ostwald.Contracts.Readings;
using Ostwald.Contracts.Refusals;
using Ostwald.Plants.Numbers;
using Ostwald.Quality.Analysers;

namespace Ostwald.Quality.Consequences;

/// <summary>A function applies from its time until the next. An analyser's first also applies to its earlier hours, as at ZAK (Annex 3).</summary>
public static class CalibrationFunctions
{
    public static IEnumerable<CalibrationFunction> Of(AnalyserTests analyser)
    {
        var tenure = analyser.Tenure;
        var functions = analyser.Results.Select(YieldOf).OfType<CalibrationFunction>().ToList();
        DateTimeOffset? Within(DateTimeOffset? time) =>
            time < tenure.From ? tenure.From
            : time > tenure.To ? tenure.To
            : time;
        return functions.Select(
            (function, index) =>
                function with
                {
                    From = index == 0 ? tenure.From : Within(function.From),
                    To = index + 1 < functions.Count ? Within(functions[index + 1].From) : tenure.To,
                }
        );
    }

    /// <summary>The function that a test gives, if it gives one, in internal units.</summary>
    public static CalibrationFunction? YieldOf(TestResult result)
    {
        var scale = result.Test is ParallelTest parallel ? ScaleOf(parallel, result.Channel) : 1;
        var function = result switch
        {
            CalibrationResult stated => new CalibrationFunction(
                result.Channel,
                result.Time,
                null,
                result.Id,
                stated.Slope,
                stated.Intercept
            ),
            Qal2Result { Verdict: Verdict.Pass } qal2 => new CalibrationFunction(
                result.Channel,
                result.Time,
                null,
                result.Id,
                qal2.Slope,
                scale * qal2.Intercept,
                scale * qal2.ValidUpTo
            ),
            _ => null,
        };
        BadInputException.Unless(
            function is null or { Slope: > 0 },
            "slope",
            "A calibration function's slope must be above 0."
        );
        return function;
    }

    /// <summary>Of two different functions from one instant, nothing tells which holds.</summary>
    public static void CheckAlone(TestResult result, IEnumerable<TestResult> earlier)
    {
        if (
            YieldOf(result) is { } function
            && earlier
                .Where(other => other.Time == result.Time)
                .Select(YieldOf)
                .FirstOrDefault(other =>
                    other is not null && (other.Slope, other.Intercept) != (function.Slope, function.Intercept)
                )
                is { } rival
        )
        {
            throw BadInputException.At(
                "time",
                $"Test {Quoted.Text(rival.Test)} gives this analyser another calibration function from the same time. Keep one of them."
            );
        }
    }

    public static Line? LatestInUnitOf(SurveillanceTest test, IEnumerable<TestResult> earlier) =>
        earlier.Reverse().Select(YieldOf).FirstOrDefault(function => function is not null) is { } latest
            ? new Line(latest.Slope, latest.Intercept / ScaleOf(test, latest.Channel))
            : null;

    private static double ScaleOf(ParallelTest test, Channel channel)
    {
        var unit = test.Unit is null ? Units.Of(channel)[0] : Units.Get(channel, test.Unit);
        BadInputException.Unless(
            unit is { State: FlowState.Normal, Shift: 0 },
            "unit",
            $"Give the pairs in {Units.Of(channel)[0].Name}: a function applies to hourly means at normal conditions."
        );
        return unit.Scale;
    }
}
