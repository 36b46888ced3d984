using Ostwald.Contracts.Json;
using Ostwald.Contracts.Results;
using Ostwald.Contracts.Statements;

namespace Ostwald.Audit.Verifying;

/// <summary>Whether the plant's present result still gives the figures that were submitted or signed.</summary>
public static class FigureMatch
{
    public static bool Matches(this PlantResult result, Statement statement) =>
        Matches(result, statement.Figures, statement.Methodology);

    public static bool Matches(this PlantResult result, CampaignSubmitted submission) =>
        Matches(result, submission.Figures, submission.Methodology);

    private static bool Matches(PlantResult result, CampaignResult figures, string methodology)
    {
        var present = result.Campaigns.FirstOrDefault(campaign => campaign.Id == figures.Id);
        return result.Methodology == methodology
            && present is not null
            && OstwaldJson.Same(NumbersOf(present), NumbersOf(figures));
    }

    // The tests behind the numbers, their cross-checks, and whether another campaign is open change nothing signed.
    private static CampaignResult NumbersOf(CampaignResult figures) =>
        figures is MeasuredResult measured
            ? measured with
            {
                QualityEffects = [],
                Reconciliation = null,
                Provisional = false,
            }
            : figures;
}
