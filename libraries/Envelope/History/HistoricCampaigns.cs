using Ostwald.Contracts.Findings;
using Ostwald.Contracts.Plants;
using Ostwald.Plants.Hours;
using Ostwald.Plants.Methodologies;
using Ostwald.Plants.Numbers;

namespace Ostwald.Envelopes.History;

/// <summary>
/// AM0034, Baseline emissions, step 1: the last five historic campaigns, once abnormal ones are left out.
/// </summary>
public static class HistoricCampaigns
{
    private const int CampaignsUsed = 5;
    private const double UnusualShareOfMedian = 0.5;

    public static IReadOnlyList<CampaignRun> Of(PlantOperation operation) =>
        operation
            .Campaigns.Where(run => run.Kind == CampaignKind.Historic && !run.Campaign.Abnormal)
            .TakeLast(CampaignsUsed)
            .ToList();

    public static IEnumerable<Finding> Findings(PlantOperation operation, IReadOnlyList<CampaignRun> history)
    {
        foreach (var run in operation.Campaigns.Where(run => run.Campaign.Abnormal))
        {
            yield return operation.Methodology.Raise(
                "abnormal-campaign",
                Severity.Blocking,
                Topic.Envelope,
                "The campaign is marked abnormal and left out of the envelope, which needs an approved deviation.",
                run.Id
            );
        }

        if (history.Count < 2)
        {
            yield break;
        }

        foreach (var run in history)
        {
            var medianTonnes = Sample.Median(history.Where(other => other != run).Select(other => other.AcidTonnes));
            if (!Limit.AtMost(Math.Abs(run.AcidTonnes - medianTonnes), UnusualShareOfMedian * medianTonnes))
            {
                yield return operation.Methodology.Raise(
                    "unusual-campaign-length",
                    Severity.Warning,
                    Topic.CampaignLength,
                    $"The campaign made {run.AcidTonnes:N0} t, "
                        + $"over 50% away from the others' median of {medianTonnes:N0} t. Was it abnormal?",
                    run.Id
                );
            }
        }
    }
}
