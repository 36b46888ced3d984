using Ostwald.Contracts.Quality;
using Ostwald.Contracts.Readings;
using Ostwald.Contracts.Refusals;
using Ostwald.Plants.Numbers;
using Ostwald.Quality.Analysers;

namespace Ostwald.Quality.Consequences;

/// <summary>
/// A function applies from its time until the next. An analyser's first also applies to its earlier hours, as at ZAK
/// (Annex 3).
/// </summary>
public static class CalibrationFunctions
{
    public static IEnumerable<CalibrationFunction> Of(AnalyserTests analyser)
    {
        var tenure = analyser.Tenure;
        var functions = analyser.Results.Select(GivenBy).OfType<CalibrationFunction>().ToList();
        for (var index = 0; index < functions.Count; index++)
        {
            var isFirst = index == 0;
            var isLast = index == functions.Count - 1;
            yield return functions[index] with
            {
                From = isFirst ? tenure.From : ClampTo(tenure, functions[index].From),
                To = isLast ? tenure.To : ClampTo(tenure, functions[index + 1].From),
            };
        }
    }

    /// <summary>True for a stated calibration and for a QAL2 that passed.</summary>
    public static bool GivesFunction(TestResult result) => GivenBy(result) is not null;

    /// <summary>
    /// Refuses a function that is unusable, or that differs from another of the same instant: nothing would tell which
    /// of the two holds.
    /// </summary>
    public static void Check(TestResult result, IEnumerable<TestResult> earlier)
    {
        if (GivenBy(result) is not { } function)
        {
            return;
        }

        var rival = earlier
            .Where(other => other.Time == result.Time)
            .Select(GivenBy)
            .OfType<CalibrationFunction>()
            .FirstOrDefault(other => other.Slope != function.Slope || other.Intercept != function.Intercept);
        if (rival is not null)
        {
            throw BadInputException.At(
                "time",
                $"Test {Quoted.Text(rival.Test)} gives this analyser another calibration function from the same time. "
                    + "Keep one of them."
            );
        }
    }

    /// <summary>The function in force at an AST, in the unit of the AST's pairs.</summary>
    public static Line? LatestInUnitOf(SurveillanceTest test, IEnumerable<TestResult> earlier)
    {
        var latest = earlier.Reverse().Select(GivenBy).FirstOrDefault(function => function is not null);
        return latest is null ? null : new Line(latest.Slope, latest.Intercept / ScaleOf(test, latest.Channel));
    }

    // The function that a test gives, if it gives one, in internal units.
    private static CalibrationFunction? GivenBy(TestResult result)
    {
        var scale = result.Test is ParallelTest parallel ? ScaleOf(parallel, result.Channel) : 1;
        return result switch
        {
            CalibrationResult stated => Function(stated.Slope, stated.Intercept, validUpTo: null),
            Qal2Result { Verdict: Verdict.Pass } qal2 => Function(
                qal2.Slope,
                scale * qal2.Intercept,
                scale * qal2.ValidUpTo
            ),
            _ => null,
        };

        CalibrationFunction Function(double slope, double intercept, double? validUpTo)
        {
            BadInputException.Unless(slope > 0, "slope", "A calibration function's slope must be above 0.");
            return new CalibrationFunction(result.Channel, result.Time, null, result.Id, slope, intercept, validUpTo);
        }
    }

    private static DateTimeOffset? ClampTo(Tenure tenure, DateTimeOffset? time)
    {
        if (time < tenure.From)
        {
            return tenure.From;
        }

        return time > tenure.To ? tenure.To : time;
    }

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
