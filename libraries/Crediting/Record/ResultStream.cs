using Ostwald.Contracts.Findings;
using Ostwald.Contracts.Results;
using Ostwald.Contracts.Streams;
using Ostwald.Events;
using Ostwald.Plants.Hours;

namespace Ostwald.Crediting.Record;

/// <summary><paramref name="Summary"/> is the result, with its pinned inputs, without its campaigns and findings.</summary>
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
            null,
            (result, change) => Apply(result, (ResultCalculated)change),
            new Dictionary<string, Type> { ["result_calculated"] = typeof(ResultCalculated) }
        );

    public static ResultCalculated Next(PlantResult? earlier, PlantResult result) =>
        new(
            result with
            {
                Campaigns = [],
                Findings = [],
            },
            CampaignChanges.Between(earlier?.Campaigns ?? [], result.Campaigns, campaign => campaign.Id),
            CampaignChanges.Between(Grouped(earlier), Grouped(result), group => group.Id)
        );

    private static PlantResult Apply(PlantResult? earlier, ResultCalculated calculated) =>
        calculated.Summary with
        {
            Campaigns = calculated.Campaigns.ApplyTo(earlier?.Campaigns ?? [], campaign => campaign.Id),
            Findings =
            [
                .. calculated.Findings.ApplyTo(Grouped(earlier), group => group.Id).SelectMany(group => group.Findings),
            ],
        };

    private static List<CampaignFindings> Grouped(PlantResult? result) =>
        [
            .. (result?.Findings ?? [])
                .GroupBy(finding => finding.Campaign ?? "")
                .Select(group => new CampaignFindings(group.Key, [.. group])),
        ];
}
