using Ostwald.Contracts.Findings;
using Ostwald.Contracts.Readings;
using Ostwald.Crediting.Monitoring;
using Ostwald.Plants.Methodologies;

namespace Ostwald.Crediting.Findings;

/// <summary>Operating hours in which the main analysers gave no believable value.</summary>
internal static class DowntimeFindings
{
    private static readonly HourCheck[] Checks =
    [
        new(
            "downtime-substituted",
            Severity.Note,
            hour => hour.Substitute is not null,
            "lack concentration or flow, and are substituted."
        ),
        new(
            "downtime-unsubstituted",
            Severity.Warning,
            hour => hour.Unsubstituted is not null,
            "lack concentration or flow and may not be substituted. They count against the project."
        ),
        new(
            "stand-in-readings",
            Severity.Note,
            hour => hour.Concentration.Source.IsStandIn() || hour.Flow.Source.IsStandIn(),
            "use a backup analyser or a reference method."
        ),
        new(
            "backup-not-usable",
            Severity.Warning,
            HasUnusedBackup,
            "have readings from a backup analyser that was not certified, or was out of control. They are not used."
        ),
        new(
            "negative-values",
            Severity.Warning,
            hour => hour.Concentration.Value < 0 || hour.Flow.Value < 0 || hour.AcidTonnes < 0,
            "have a negative concentration, flow or acid. Is a sentinel or a 'min' missing from the mapping?"
        ),
    ];

    public static IEnumerable<Finding> Of(Methodology methodology, MonitoredCampaign campaign)
    {
        foreach (var check in Checks)
        {
            var hours = campaign.Hours.Where(check.Concerns).ToList();
            if (hours.Count > 0)
            {
                var kind = new FindingKind(check.Code, check.Severity, Topic.Downtime);
                var message = $"{hours.Count} operating hours {check.Description}";
                yield return kind.Raise(methodology, campaign.Id, message).During(hours);
            }
        }
    }

    private static bool HasUnusedBackup(MonitoredHour hour)
    {
        var means = hour.Operating.Hour;
        return (hour.Concentration.Value is null && means[Channel.BackupN2o] is not null)
            || (hour.Flow.Value is null && means[Channel.BackupFlow] is not null);
    }

    /// <param name="Description">Completes "N operating hours …".</param>
    private sealed record HourCheck(
        string Code,
        Severity Severity,
        Func<MonitoredHour, bool> Concerns,
        string Description
    );
}
