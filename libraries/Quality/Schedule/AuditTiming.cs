using Ostwald.Contracts.Quality;
using Ostwald.Plants.Numbers;
using Ostwald.Quality.Analysers;

namespace Ostwald.Quality.Schedule;

/// <summary>Meter code 5.2.4: a month between audits, and at least 90% of the previous month's production rate during each.</summary>
public static class AuditTiming
{
    public const double RequiredProductionPercent = 90;

    public static List<TestResult> Audits(MonitoredAnalyser analyser) =>
        [.. analyser.Results.Where(result => result is RataResult or GasAuditResult)];

    public static IReadOnlyList<AuditConditions> Of(MonitoredAnalyser analyser)
    {
        var audits = Audits(analyser);
        return
        [
            .. audits.Select(
                (audit, index) =>
                {
                    // The repeat of a failed audit may not wait: until it passes, the analyser is out of control.
                    var monthElapsed =
                        index == 0
                        || audits[index - 1].Verdict == Verdict.Fail
                        || audits[index - 1].Time.AddMonths(1) <= audit.Time;
                    var percent = ProductionPercent(analyser, audit);
                    return new AuditConditions(
                        audit.Id,
                        audit.Time,
                        monthElapsed,
                        percent,
                        percent is { } rate ? Limit.AtLeast(rate, RequiredProductionPercent) : null
                    );
                }
            ),
        ];
    }

    private static double? ProductionPercent(MonitoredAnalyser analyser, TestResult audit)
    {
        var operation = analyser.Operation;
        var start = operation.Clock.HourStart(audit.Time);
        var minutes = audit.Test is Rata rata ? rata.Runs.Sum(run => run.Minutes ?? 30) : 0;
        var during = operation
            .Clock.Hours(start, audit.Time.AddMinutes(minutes).AddTicks(minutes == 0 ? 1 : 0))
            .ToList();
        var monthBefore = start.AddMonths(-1);
        var hours = operation
            .Campaigns.Where(run => run.End > monthBefore && run.Start <= during[^1])
            .SelectMany(run => run.Hours)
            .ToList();
        var normal = hours
            .Where(hour => hour.Start >= monthBefore && hour.Start < start)
            .Average(hour => (double?)hour.AcidTonnes);
        return normal > 0 && operation.Hours.End > during[^1]
            ? 100
                * hours.Where(hour => hour.Start >= start && hour.Start <= during[^1]).Sum(hour => hour.AcidTonnes)
                / during.Count
                / normal
            : null;
    }
}
