using Ostwald.Contracts.Quality;
using Ostwald.Contracts.Refusals;
using Ostwald.Plants.Time;

namespace Ostwald.Quality.Verdicts;

/// <summary>Meter code 4.5.2: 168 hours. A plant shutdown pauses the test, and an analyser failure restarts it.</summary>
public static class OperationalPeriod
{
    private const double RequiredHours = 168;

    public static TestResult Judge(OperationalTest test, PlantClock clock)
    {
        var (resumed, end) = (clock.Resolve(test.Start, "start"), clock.Resolve(test.Time));
        BadInputException.Unless(resumed < end, "start", "The test must start before its 'time', which is its end.");
        var hours = 0.0;
        foreach (var stop in test.Interruptions.OrderBy(stop => clock.Resolve(stop.From, "interruptions")))
        {
            var (from, to) = (clock.Resolve(stop.From, "interruptions"), clock.Resolve(stop.To, "interruptions"));
            BadInputException.Unless(
                resumed <= from && from < to && to <= end,
                "interruptions",
                "Interruptions must lie within the test, and must not overlap."
            );
            hours = stop.Cause == InterruptionCause.AnalyserFailure ? 0 : hours + (from - resumed).TotalHours;
            resumed = to;
        }

        hours += (end - resumed).TotalHours;
        return new OperationalResult(hours).By(
            Judgement.AtLeast("hours without an analyser failure", hours, RequiredHours)
        );
    }
}
