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
        var concerns = new List<Concern>();
        foreach (var plant in plants)
        {
            concerns.AddRange(raised[plant.Result.Plant].Select(Of));
            concerns.AddRange(PendingRestatements(plant));
            if (BlockingFindings(plant) is { } blocking)
            {
                concerns.Add(blocking);
            }
        }

        return [.. concerns.OrderByDescending(concern => concern.Severity)];
    }

    private static Concern Of(Alert alert)
    {
        var page = alert.Kind switch
        {
            AlertKind.StaleData => "data",
            AlertKind.Excursion => "envelope",
            AlertKind.AnalyserOutOfControl or AlertKind.TestDue => "quality",
            _ => $"campaigns/{Uri.EscapeDataString(alert.Subject)}/hours",
        };
        var address = $"{Links.Plant(alert.Plant)}/{page}";
        return new Concern(alert.Severity, Readable.Words(alert.Kind), alert.Plant, alert.Message, address, alert);
    }

    private static IEnumerable<Concern> PendingRestatements(FleetPlant plant) =>
        CampaignsWith(plant, TonnesStatus.RestatementPending)
            .Select(campaign => new Concern(
                Severity.Blocking,
                "Restatement pending",
                plant.Result.Plant,
                $"The figures of {campaign} have changed since they were signed. Submit it again.",
                Links.Campaign(plant.Result.Plant, campaign)
            ));

    private static Concern? BlockingFindings(FleetPlant plant)
    {
        // A verifier has dealt with the findings of a campaign that is signed.
        var signed = CampaignsWith(plant, TonnesStatus.Verified).ToHashSet();
        var findings = plant
            .Result.Findings.Where(finding => finding.Severity == Severity.Blocking)
            .Where(finding => !(finding.Campaigns ?? [finding.Campaign ?? ""]).All(signed.Contains))
            .ToList();
        if (findings.Count == 0)
        {
            return null;
        }

        var id = plant.Result.Plant;
        var message =
            findings.Count == 1 ? findings[0].Message : $"{findings[0].Message} And {findings.Count - 1} more.";
        return new Concern(Severity.Blocking, "Blocking findings", id, message, Links.Plant(id));
    }

    private static IEnumerable<string> CampaignsWith(FleetPlant plant, TonnesStatus status) =>
        plant.Tonnes.Where(row => row.Status == status).Select(row => row.Campaign).Distinct();
}
