using Ostwald.Contracts.Quality;
using Ostwald.Plants.Time;
using Ostwald.Quality.Analysers;

namespace Ostwald.Quality.Consequences;

/// <summary>Meter code 5.1.3 b, going by Table 5's footnotes where the sentence before it differs.</summary>
public static class OutOfControl
{
    private const int ChecksInARow = 5;

    public static IEnumerable<OutOfControlPeriod> Of(AnalyserTests analyser, PlantClock clock) =>
        from period in FromDrift(analyser)
            .Concat(FromAudits<RataResult>(analyser, clock, "a failed RATA"))
            .Concat(FromAudits<LinearityResult>(analyser, clock, "a failed gas audit or linearity test"))
        let tenure = analyser.Tenure
        let within = period with
        {
            From = period.From is null || period.From < tenure.From ? tenure.From : period.From,
            To = period.To is null || period.To > tenure.To ? tenure.To : period.To,
        }
        where !(within.From >= within.To)
        select within;

    private static IEnumerable<OutOfControlPeriod> FromDrift(AnalyserTests analyser)
    {
        var (inARow, lastGood) = (0, (DateTimeOffset?)null);
        var (open, reachesBack) = ((OutOfControlPeriod?)null, false);
        foreach (var check in analyser.Results.OfType<DriftResult>().Where(check => check.State is not null))
        {
            inARow = check.State >= DriftState.NeedsCorrectiveAction ? inARow + 1 : 0;
            if (check.State == DriftState.WithinTolerance)
            {
                if (open is not null)
                {
                    yield return open with
                    {
                        To = check.Time.AddHours(1),
                    };
                }

                (open, reachesBack, lastGood) = (null, false, check.Time);
            }
            else if (check.State == DriftState.OutOfControl && !reachesBack)
            {
                (open, reachesBack) = (
                    new OutOfControlPeriod(
                        check.Channel,
                        lastGood,
                        null,
                        check.Id,
                        "drift over four times the tolerance"
                    ),
                    true
                );
            }
            else if (inARow == ChecksInARow)
            {
                open ??= new OutOfControlPeriod(
                    check.Channel,
                    check.Time,
                    null,
                    check.Id,
                    "a fifth check in a row over twice the tolerance"
                );
            }
        }

        if (open is not null)
        {
            yield return open;
        }
    }

    // From the failure's hour through the hour after the next pass.
    private static IEnumerable<OutOfControlPeriod> FromAudits<T>(AnalyserTests analyser, PlantClock clock, string cause)
        where T : TestResult
    {
        var audits = analyser.Results.OfType<T>().ToList();
        return audits
            .Where(audit => audit.Verdict == Verdict.Fail)
            .Select(failed => new OutOfControlPeriod(
                failed.Channel,
                clock.HourStart(failed.Time),
                audits.Find(later => later.Verdict == Verdict.Pass && later.Time > failed.Time) is { } pass
                    ? clock.HourStart(pass.Time).AddHours(2)
                    : null,
                failed.Id,
                cause
            ));
    }
}
