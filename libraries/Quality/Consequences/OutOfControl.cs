using Ostwald.Contracts.Quality;
using Ostwald.Plants.Time;
using Ostwald.Quality.Analysers;

namespace Ostwald.Quality.Consequences;

/// <summary>Meter code 5.1.3 b, going by Table 5's footnotes where the sentence before it differs.</summary>
public static class OutOfControl
{
    private const int ChecksInARow = 5;

    public static IEnumerable<OutOfControlPeriod> Of(AnalyserTests analyser, PlantClock clock) =>
        FromDrift(analyser)
            .Concat(FromAudits<RataResult>(analyser, clock, "a failed RATA"))
            .Concat(FromAudits<LinearityResult>(analyser, clock, "a failed gas audit or linearity test"))
            .Select(period => ClampTo(analyser.Tenure, period))
            .Where(period => !IsEmpty(period));

    // A period starts at the fifth check in a row over twice the tolerance. After a check over four times, it starts
    // back at the last check within tolerance. It ends an hour after the next check within tolerance.
    private static IEnumerable<OutOfControlPeriod> FromDrift(AnalyserTests analyser)
    {
        var overTwiceInARow = 0;
        DateTimeOffset? lastWithinTolerance = null;
        OutOfControlPeriod? open = null;
        var isBackdated = false;
        foreach (var check in analyser.Results.OfType<DriftResult>().Where(check => check.State is not null))
        {
            overTwiceInARow = check.State >= DriftState.NeedsCorrectiveAction ? overTwiceInARow + 1 : 0;
            if (check.State == DriftState.WithinTolerance)
            {
                if (open is not null)
                {
                    yield return open with
                    {
                        To = check.Time.AddHours(1),
                    };
                }

                open = null;
                isBackdated = false;
                lastWithinTolerance = check.Time;
            }
            else if (check.State == DriftState.OutOfControl && !isBackdated)
            {
                open = OpenedBy(check, lastWithinTolerance, "drift over four times the tolerance");
                isBackdated = true;
            }
            else if (overTwiceInARow == ChecksInARow && open is null)
            {
                open = OpenedBy(check, check.Time, "a fifth check in a row over twice the tolerance");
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
        foreach (var failed in audits.Where(audit => audit.Verdict == Verdict.Fail))
        {
            var period = OpenedBy(failed, clock.HourStart(failed.Time), cause);
            var nextPass = audits.Find(later => later.Verdict == Verdict.Pass && later.Time > failed.Time);
            yield return nextPass is null ? period : period with { To = clock.HourStart(nextPass.Time).AddHours(2) };
        }
    }

    private static OutOfControlPeriod OpenedBy(TestResult test, DateTimeOffset? from, string cause) =>
        new(test.Channel, from, To: null, test.Id, cause);

    private static OutOfControlPeriod ClampTo(Tenure tenure, OutOfControlPeriod period) =>
        period with
        {
            From = period.From is null || period.From < tenure.From ? tenure.From : period.From,
            To = period.To is null || period.To > tenure.To ? tenure.To : period.To,
        };

    private static bool IsEmpty(OutOfControlPeriod period) => period is { From: { } from, To: { } to } && from >= to;
}
