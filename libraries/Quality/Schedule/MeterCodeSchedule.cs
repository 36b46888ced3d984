using Ostwald.Contracts.Quality;
using Ostwald.Contracts.Readings;
using Ostwald.Plants.Hours;
using Ostwald.Quality.Analysers;

namespace Ostwald.Quality.Schedule;

/// <summary>Meter code 4.1.1 and Table 6: when certification, the daily check and the audits are due.</summary>
internal static class MeterCodeSchedule
{
    public static IEnumerable<DueTest> Due(MonitoredAnalyser analyser, DateTimeOffset? inService)
    {
        if (analyser.Certified is null)
        {
            yield return new DueTest(
                "operational",
                inService?.AddMonths(Certification.MonthsAllowed),
                Overdue: false,
                "Certification, within six months of installation"
            );
        }

        if (analyser.Tenure.Channel == Channel.N2o)
        {
            var lastCheck = analyser.Results.LastOrDefault(result => result is DriftResult);
            yield return new DueTest("drift", lastCheck?.Time.AddDays(1) ?? inService, Overdue: false, "Every day");
        }

        if (analyser.Campaigns.Count == 0)
        {
            yield break;
        }

        var run = analyser.Campaigns[^1].Run;
        DateTimeOffset? due = run.Campaign.End is { } end ? analyser.Operation.Clock.Resolve(end) : null;
        var notBefore = AuditTiming.EarliestAfter(AuditTiming.Audits(analyser).LastOrDefault());
        foreach (var type in MissingAudits(analyser, run))
        {
            yield return new DueTest(type, due, Overdue: false, "Once in each campaign", run.Id, notBefore);
        }
    }

    /// <summary>Table 6: a RATA of each channel, and a gas audit of N2O, in every campaign.</summary>
    public static IEnumerable<string> MissingAudits(MonitoredAnalyser analyser, CampaignRun run)
    {
        var inCampaign = analyser
            .Results.Where(result => result.Time >= run.Start && (result.Time < run.End || run.Campaign.Open))
            .ToList();
        if (!inCampaign.Any(result => result is RataResult))
        {
            yield return "rata";
        }

        if (analyser.Tenure.Channel == Channel.N2o && !inCampaign.Any(result => result is LinearityResult))
        {
            yield return "gasAudit";
        }
    }
}
