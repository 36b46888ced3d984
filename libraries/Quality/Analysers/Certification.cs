using Ostwald.Contracts.Quality;
using Ostwald.Contracts.Readings;
using Ostwald.Plants.Time;

namespace Ostwald.Quality.Analysers;

/// <summary>Meter code 4.1.1 and 4.5.2: the 168-hour test, with drift and linearity passed during it and a RATA by 168 hours after it.</summary>
public static class Certification
{
    public const int MonthsAllowed = 6;

    private const int HoursAllowedForRata = 168;

    public static DateTimeOffset? Of(AnalyserTests analyser, PlantClock clock) =>
        analyser.Tenure.Analyser?.Certified is { } stated
            ? clock.Resolve(stated)
            : analyser
                .Results.OfType<OperationalResult>()
                .Where(test => test.Verdict == Verdict.Pass)
                .Min(test => CompletedAt(test, analyser, clock));

    private static DateTimeOffset? CompletedAt(OperationalResult test, AnalyserTests analyser, PlantClock clock)
    {
        var since = analyser
            .Results.Where(other => other.Time >= clock.Resolve(((OperationalTest)test.Test!).Start))
            .ToList();
        var during = since.FindAll(other => other.Time <= test.Time);
        var drift = during.OfType<DriftResult>().ToList();
        var rata = since.Find(other =>
            other is RataResult { Verdict: Verdict.Pass } && other.Time <= test.Time.AddHours(HoursAllowedForRata)
        );
        var isLinear =
            !analyser.Tenure.Channel.IsConcentration()
            || during.Any(other => other is LinearityResult { Verdict: Verdict.Pass });
        return rata is not null && isLinear && drift.Count > 0 && drift.All(check => check.Verdict == Verdict.Pass)
            ? (rata.Time > test.Time ? rata.Time : test.Time)
            : null;
    }
}
