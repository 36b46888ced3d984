using Ostwald.Contracts.Findings;
using Ostwald.Reporting.Alerts;
using Ostwald.Reports;
using Ostwald.Reports.Alerts;

namespace Ostwald.Reporting.Console;

/// <summary>Something that needs attention now, and the page on which to deal with it.</summary>
public sealed record Concern(
    Severity Severity,
    string Title,
    string Plant,
    string Message,
    string Address,
    Alert? Alert = null
)
{
    /// <summary>The gravest first. Alerts of other plants than these are left out.</summary>
    public static IReadOnlyList<Concern> Among(IReadOnlyList<FleetPlant> plants, IEnumerable<Alert> alerts)
    {
        var raised = alerts.Where(alert => alert.ClearedAt is null).ToLookup(alert => alert.Plant);
        return
        [
            .. plants
                .SelectMany(plant => raised[plant.Result.Plant].Select(Of).Concat(InRecord(plant)))
                .OrderByDescending(concern => concern.Severity),
        ];
    }

    private static Concern Of(Alert alert) =>
        new(
            alert.Severity,
            Readable.Words(alert.Kind),
            alert.Plant,
            alert.Message,
            Links.Plant(alert.Plant)
                + alert.Kind switch
                {
                    AlertKind.StaleData => "/data",
                    AlertKind.Excursion => "/envelope",
                    AlertKind.AnalyserOutOfControl or AlertKind.TestDue => "/quality",
                    _ => $"/campaigns/{Uri.EscapeDataString(alert.Subject)}/hours",
                },
            alert
        );

    private static IEnumerable<Concern> InRecord(FleetPlant plant)
    {
        var id = plant.Result.Plant;
        foreach (
            var campaign in plant
                .Tonnes.Where(row => row.Status == TonnesStatus.RestatementPending)
                .Select(row => row.Campaign)
                .Distinct()
        )
        {
            yield return new(
                Severity.Blocking,
                "Restatement pending",
                id,
                $"The figures of {campaign} have changed since they were signed. Submit it again.",
                Links.Campaign(id, campaign)
            );
        }

        // A verifier has dealt with the findings of a campaign that is signed.
        var signed = plant
            .Tonnes.Where(row => row.Status == TonnesStatus.Verified)
            .Select(row => row.Campaign)
            .ToHashSet();
        if (
            plant
                .Result.Findings.Where(finding =>
                    finding.Severity == Severity.Blocking && !signed.Contains(finding.Campaign ?? "")
                )
                .ToList()
            is [var first, .. var rest]
        )
        {
            yield return new(
                Severity.Blocking,
                "Blocking findings",
                id,
                rest.Count == 0 ? first.Message : $"{first.Message} And {rest.Count} more.",
                Links.Plant(id)
            );
        }
    }
}
