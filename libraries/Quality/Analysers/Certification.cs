using Ostwald.Contracts.Quality;
using Ostwald.Contracts.Readings;
using Ostwald.Plants.Time;

namespace Ostwald.Quality.Analysers;

/// <summary>
/// Meter code 4.1.1 and 4.5.2: the 168-hour test, with drift and linearity passed during it and a RATA by 168 hours
/// after it.
/// </summary>
public static class Certification
{
    public const int MonthsAllowed = 6;

    private const int HoursAllowedForRata = 168;

    /// <summary>When the analyser was first certified, as the register states or its tests show.</summary>
    public static DateTimeOffset? Of(AnalyserTests analyser, PlantClock clock)
    {
        if (analyser.Tenure.Analyser?.Certified is { } stated)
        {
            return clock.Resolve(stated);
        }

        return analyser
            .Results.OfType<OperationalResult>()
            .Where(test => test.Verdict == Verdict.Pass)
            .Min(test => CompletedAt(test, analyser, clock));
    }

    private static DateTimeOffset? CompletedAt(OperationalResult test, AnalyserTests analyser, PlantClock clock)
    {
        var start = clock.Resolve(((OperationalTest)test.Test!).Start);
        var end = test.Time;
        var sinceStart = analyser.Results.Where(other => other.Time >= start).ToList();
        var during = sinceStart.FindAll(other => other.Time <= end);

        var driftChecks = during.OfType<DriftResult>().ToList();
        if (driftChecks.Count == 0 || driftChecks.Any(check => check.Verdict != Verdict.Pass))
        {
            return null;
        }

        var passedLinearity = during.Any(other => other is LinearityResult { Verdict: Verdict.Pass });
        if (analyser.Tenure.Channel.IsConcentration() && !passedLinearity)
        {
            return null;
        }

        var rataDeadline = end.AddHours(HoursAllowedForRata);
        var rata = sinceStart.Find(other =>
            other is RataResult { Verdict: Verdict.Pass } && other.Time <= rataDeadline
        );
        if (rata is null)
        {
            return null;
        }

        return rata.Time > end ? rata.Time : end;
    }
}
