using Ostwald.Contracts.Quality;
using Ostwald.Contracts.Refusals;
using Ostwald.Plants.Time;

namespace Ostwald.Quality.Verdicts;

/// <summary>
/// Meter code 4.5.2: 168 hours. A plant shutdown pauses the test, and an analyser failure restarts it.
/// </summary>
public static class OperationalPeriod
{
    private const double RequiredHours = 168;

    public static TestResult Judge(OperationalTest test, PlantClock clock)
    {
        var start = clock.Resolve(test.Start, "start");
        var end = clock.Resolve(test.Time);
        BadInputException.Unless(start < end, "start", "The test must start before its 'time', which is its end.");

        var hours = 0.0;
        var runningSince = start;
        foreach (var stop in test.Interruptions.OrderBy(stop => clock.Resolve(stop.From, "interruptions")))
        {
            var from = clock.Resolve(stop.From, "interruptions");
            var to = clock.Resolve(stop.To, "interruptions");
            BadInputException.Unless(
                runningSince <= from && from < to && to <= end,
                "interruptions",
                "Interruptions must lie within the test, and must not overlap."
            );
            hours = stop.Cause == InterruptionCause.AnalyserFailure ? 0 : hours + (from - runningSince).TotalHours;
            runningSince = to;
        }

        hours += (end - runningSince).TotalHours;
        var longEnough = Judgement.AtLeast("hours without an analyser failure", hours, RequiredHours);
        return new OperationalResult(hours).JudgedBy(longEnough);
    }
}
