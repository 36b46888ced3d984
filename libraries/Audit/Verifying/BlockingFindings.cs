using Ostwald.Contracts.Findings;
using Ostwald.Contracts.Results;

namespace Ostwald.Audit.Verifying;

/// <summary>The findings that must be mended, or accepted by a verifier, before a campaign can be signed.</summary>
public static class BlockingFindings
{
    /// <summary>
    /// The campaign's own, the plant's, and those of the history and the valid baselines. Another project campaign has
    /// a verification of its own, so its findings are not among them.
    /// </summary>
    public static IReadOnlyList<Finding> Of(PlantResult result, CampaignResult campaign)
    {
        var foundations = result.Campaigns.Where(other => other is HistoricResult or BaselineResult { Valid: true });
        var relevantIds = foundations.Append(campaign).Select(relevant => relevant.Id).ToHashSet();
        return result
            .Findings.Where(finding => finding.Severity == Severity.Blocking)
            .Where(finding => finding.IsOfWholePlant() || relevantIds.Any(finding.Names))
            .ToList();
    }

    internal static bool AreSame(IEnumerable<Finding> left, IEnumerable<Finding> right) =>
        left.Select(SubjectOf).SequenceEqual(right.Select(SubjectOf));

    internal static bool AnyNew(IEnumerable<Finding> present, IEnumerable<Finding> submitted) =>
        present.Select(SubjectOf).Except(submitted.Select(SubjectOf)).Any();

    // Tonnes at stake move with every hour of a later campaign, and so does a message that gives them. Such a finding
    // is known by where it lies. The message of one that has found a value gives only that.
    private static (string Code, string? Campaign, string Detail) SubjectOf(Finding finding)
    {
        var isMessageSettled = finding.TonnesCo2eAtStake is null || finding.Found is not null;
        var starts = finding.Hours.Select(period => period.From.ToUnixTimeSeconds());
        return (finding.Code, finding.Campaign, isMessageSettled ? finding.Message : string.Join(' ', starts));
    }
}
