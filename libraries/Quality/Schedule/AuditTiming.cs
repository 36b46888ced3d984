using Ostwald.Contracts.Quality;
using Ostwald.Events.Keeping;
using Ostwald.Plants.Hours;
using Ostwald.Plants.Numbers;
using Ostwald.Plants.Time;
using Ostwald.Quality.Analysers;
using Ostwald.Quality.Verdicts;

namespace Ostwald.Quality.Schedule;

/// <summary>
/// Meter code 5.2.4: a month between audits, and at least 90% of the previous month's production rate during each.
/// </summary>
public static class AuditTiming
{
    public const double RequiredProductionPercent = 90;

    public static List<TestResult> Audits(MonitoredAnalyser analyser) =>
        [.. analyser.Results.Where(result => result is RataResult or GasAuditResult)];

    /// <summary>The conditions of each of the <see cref="Audits"/>, in their order.</summary>
    public static IReadOnlyList<AuditConditions> Of(MonitoredAnalyser analyser)
    {
        var conditions = new List<AuditConditions>();
        TestResult? previous = null;
        foreach (var audit in Audits(analyser))
        {
            var earliest = EarliestAfter(previous);
            var monthElapsed = earliest is null || earliest <= audit.Time;
            var percent = ProductionPercent(analyser.Operation, audit);
            bool? productionMet = percent is null ? null : Limit.AtLeast(percent.Value, RequiredProductionPercent);
            conditions.Add(new AuditConditions(audit.Id, audit.Time, monthElapsed, percent, productionMet));
            previous = audit;
        }

        return conditions;
    }

    /// <summary>
    /// When the next audit may be made, or null for any time. The repeat of a failed audit must not wait: until it
    /// passes, the analyser is out of control.
    /// </summary>
    public static DateTimeOffset? EarliestAfter(TestResult? previous) =>
        previous is null || previous.Verdict == Verdict.Fail ? null : previous.Time.AddMonths(1);

    // Null if the month before made no acid, or the readings have not yet reached the audit's last hour.
    private static double? ProductionPercent(PlantOperation operation, TestResult audit)
    {
        var auditHours = HoursOf(audit, operation.Clock);
        var hasReadings = operation.Hours.End > auditHours[^1];
        if (!hasReadings)
        {
            return null;
        }

        var monthBefore = auditHours[0].AddMonths(-1);
        var runs = operation.Campaigns.Where(run => run.End > monthBefore && run.Start <= auditHours[^1]).ToList();
        var memo = runs.Exists(run => run.Campaign.Open) ? Memo.None : operation.Memo;
        return memo.Of("production in an audit", (runs, auditHours), static inputs =>
            Compare(inputs.runs, inputs.auditHours)
        );
    }

    private static double? Compare(List<CampaignRun> runs, List<DateTimeOffset> auditHours)
    {
        var start = auditHours[0];
        var monthBefore = start.AddMonths(-1);
        var hours = runs.SelectMany(run => run.Hours).ToList();
        var usualTonnesPerHour = hours
            .Where(hour => hour.Start >= monthBefore && hour.Start < start)
            .Average(hour => (double?)hour.AcidTonnes);
        var auditTonnes = hours
            .Where(hour => hour.Start >= start && hour.Start <= auditHours[^1])
            .Sum(hour => hour.AcidTonnes);
        return usualTonnesPerHour > 0 ? 100 * auditTonnes / auditHours.Count / usualTonnesPerHour : null;
    }

    // A RATA lasts as long as its runs, and a negative time counts as none. A gas audit states no duration, and takes
    // the hour that holds its time.
    private static List<DateTimeOffset> HoursOf(TestResult audit, PlantClock clock)
    {
        var minutes = audit.Test is Rata rata ? rata.Runs.Sum(run => run.Minutes ?? RelativeAccuracy.RunMinutes) : 0;
        var end = minutes <= 0 ? audit.Time.AddTicks(1) : audit.Time.AddMinutes(minutes);
        return [.. clock.Hours(clock.HourStart(audit.Time), end)];
    }
}
