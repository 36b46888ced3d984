using Ostwald.Contracts.Findings;
using Ostwald.Contracts.Results;
using Ostwald.Contracts.Streams;
using Ostwald.Events;
using Ostwald.Events.Snapshots;
using Ostwald.Plants.Hours;

namespace Ostwald.Crediting.Record;

/// <summary>A result, stored as its difference from the one before.</summary>
/// <param name="Summary">The result with its pinned inputs, and without its campaigns and findings.</param>
public sealed record ResultCalculated(
    PlantResult Summary,
    CampaignChanges<CampaignResult> Campaigns,
    CampaignChanges<CampaignFindings> Findings
);

/// <summary>An empty id stands for the whole plant.</summary>
public sealed record CampaignFindings(string Id, IReadOnlyList<Finding> Findings);

/// <summary>A plant's result stream, which folds to its latest result.</summary>
public static class ResultStream
{
    public static StreamDefinition<PlantResult?> Stream { get; } =
        new(
            StreamKinds.Result,
            Empty: null,
            (result, change) => Apply(result, (ResultCalculated)change),
            new Dictionary<string, Type> { ["result_calculated"] = typeof(ResultCalculated) }
        )
        {
            Snapshot = SnapshotFormat.Json<PlantResult?>(version: 1),
        };

    /// <summary>The event that leads from <paramref name="earlier"/> to <paramref name="result"/>.</summary>
    public static ResultCalculated Next(PlantResult? earlier, PlantResult result)
    {
        var summary = result with { Campaigns = [], Findings = [] };
        var campaigns = CampaignChanges.Between(earlier?.Campaigns ?? [], result.Campaigns, campaign => campaign.Id);
        var findings = CampaignChanges.Between(FindingsByCampaign(earlier), FindingsByCampaign(result), group =>
            group.Id
        );
        return new ResultCalculated(summary, campaigns, findings);
    }

    private static PlantResult Apply(PlantResult? earlier, ResultCalculated calculated)
    {
        var campaigns = calculated.Campaigns.ApplyTo(earlier?.Campaigns ?? [], campaign => campaign.Id);
        var findings = calculated.Findings.ApplyTo(FindingsByCampaign(earlier), group => group.Id);
        return calculated.Summary with
        {
            Campaigns = campaigns,
            Findings = [.. findings.SelectMany(group => group.Findings)],
        };
    }

    private static List<CampaignFindings> FindingsByCampaign(PlantResult? result)
    {
        var groups = (result?.Findings ?? []).GroupBy(finding => finding.Campaign ?? "");
        return [.. groups.Select(group => new CampaignFindings(group.Key, [.. group]))];
    }
}
