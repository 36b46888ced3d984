using Ostwald.Contracts.Findings;
using Ostwald.Contracts.Json;
using Ostwald.Contracts.Refusals;
using Ostwald.Contracts.Results;
using Ostwald.Contracts.Streams;

namespace Ostwald.Audit.Verifying;

/// <summary>A submission freezes one campaign's figures and blocking findings for a verifier.</summary>
public static class Submitting
{
    public static IEnumerable<object> Decide(
        Registry registry,
        PlantResult result,
        Position resultPosition,
        string campaign,
        string submitter
    )
    {
        var figures = result.Campaign(campaign) switch
        {
            not ProjectResult => throw new ConflictException(
                $"{campaign} is not a project campaign, so it has no reduction to verify."
            ),
            { Provisional: true } => throw new ConflictException(
                $"The figures of {campaign} are provisional. Close it, and every campaign that it rests on."
            ),
            ProjectResult { ReductionTonnesCo2e: null } => throw new ConflictException(
                $"{campaign} has no reduction. Its findings say why."
            ),
            var project => project,
        };
        var file = registry.FileOf(result.Plant, campaign);
        if (file.Current is { Statement: var stated } && Matches(result, stated.Figures, stated.Methodology))
        {
            throw new ConflictException(
                $"{campaign} is verified with these figures already, in statement {stated.Id}."
            );
        }

        var blocking = BlockingFindings(result, figures);
        return
            file.Submission is { } open
            && Matches(result, open.Figures, open.Methodology)
            && Keys(open.BlockingFindings).SequenceEqual(Keys(blocking))
            ? []
            :
            [
                new CampaignSubmitted(
                    result.Plant,
                    figures,
                    result.Methodology,
                    result.RulesVersion,
                    result.Synthetic,
                    [.. result.Inputs!, resultPosition],
                    blocking,
                    submitter
                ),
            ];
    }

    /// <summary>Whether the result still gives these figures. Which tests lie behind them does not matter.</summary>
    public static bool Matches(PlantResult result, CampaignResult figures, string methodology) =>
        result.Methodology == methodology
        && result.Campaigns.FirstOrDefault(campaign => campaign.Id == figures.Id) is { } now
        && OstwaldJson.Same(Bare(now), Bare(figures));

    /// <summary>The campaign's own, the plant's, and those of the history and valid baselines that it rests on.</summary>
    public static IReadOnlyList<Finding> BlockingFindings(PlantResult result, CampaignResult campaign)
    {
        var restsOn = result
            .Campaigns.Where(other => other is HistoricResult or BaselineResult { Valid: true })
            .Select(other => other.Id)
            .Append(campaign.Id)
            .ToHashSet();
        return
        [
            .. result.Findings.Where(finding =>
                finding.Severity == Severity.Blocking
                && (finding.Campaign is null || restsOn.Contains(finding.Campaign))
            ),
        ];
    }

    /// <summary>What a finding is about. Tonnes at stake are left out, since they grow with every hour of a later campaign.</summary>
    internal static IEnumerable<(string, string?, string)> Keys(IEnumerable<Finding> findings) =>
        findings.Select(finding =>
            (finding.Code, finding.Campaign, finding.TonnesCo2eAtStake is null ? finding.Message : "")
        );

    private static CampaignResult Bare(CampaignResult figures) =>
        figures is MeasuredResult measured ? measured with { QualityEffects = [], Provisional = false } : figures;
}
