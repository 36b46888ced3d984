using Ostwald.Contracts.Findings;
using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Quality;
using Ostwald.Plants.Time;
using Ostwald.Quality.Analysers;

namespace Ostwald.Quality.Findings;

/// <summary>EN 14181, QAL2: the pairs are taken at least an hour apart, and all within four weeks.</summary>
internal static class PairTimingFindings
{
    private static readonly TimeSpan ShortestStep = TimeSpan.FromHours(1);
    private static readonly TimeSpan LongestSpread = TimeSpan.FromDays(28);

    public static IEnumerable<Finding> Of(MonitoredAnalyser analyser)
    {
        foreach (var result in analyser.Results.OfType<Qal2Result>())
        {
            var faults = FaultsOf((Qal2Test)result.Test!, analyser.Operation.Clock).ToList();
            if (faults.Count > 0)
            {
                var message = $"The pairs of QAL2 {result.Id} {string.Join(", and ", faults)}.";
                var finding = analyser.Raise("qal2-pairs-timing", Severity.Warning, "EN 14181, QAL2", message);
                yield return finding with
                {
                    Hours = Periods.OfHours([analyser.Operation.Clock.HourStart(result.Time)]),
                    Tests = [result.Id],
                };
            }
        }
    }

    private static IEnumerable<string> FaultsOf(Qal2Test test, PlantClock clock)
    {
        var times = test.Pairs.Select(pair => LocalTimeOf(pair.Time!.Value, clock)).Order().ToList();
        var spread = times[^1] - times[0];
        if (spread > LongestSpread)
        {
            yield return $"are spread over {spread.TotalDays:0.#} days, which is more than four weeks";
        }

        var step = times.Zip(times.Skip(1), (earlier, later) => later - earlier).Min();
        if (step < ShortestStep)
        {
            yield return $"are as little as {step.TotalMinutes:0} minutes apart, which is under an hour";
        }
    }

    // A local time is not resolved, since it may lie in an hour that the clocks repeat or skip.
    private static DateTime LocalTimeOf(PlantTime time, PlantClock clock) =>
        time.Offset is null ? time.Local : clock.Resolve(time).DateTime;
}
