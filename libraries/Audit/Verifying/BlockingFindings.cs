using Ostwald.Contracts.Findings;
using Ostwald.Contracts.Results;
using Ostwald.Crediting.Annual;
using Ostwald.Crediting.MonitoringPeriods;

namespace Ostwald.Audit.Verifying;

/// <summary>The findings that must be mended, or accepted by a verifier, before a statement can be signed.</summary>
public static class BlockingFindings
{
    private const string SignedElsewhereCode = "readings-signed-elsewhere";

    // Whoever may see this plant reads it, so it names no other.
    private static readonly Finding SignedElsewhere = new(
        SignedElsewhereCode,
        Severity.Blocking,
        "Some of these N2O readings are, value for value, those of a statement that stands under another plant id.",
        "Ostwald's rule against double counting"
    )
    {
        Remedy =
            "If one stack is registered twice, archive this plant, or have the other statement revoked. "
            + "An administrator can see which plant it is.",
    };

    public static IReadOnlyList<Finding> Of(PlantResult result, CampaignResult campaign) =>
        Of(result, new Claim(campaign));

    /// <summary>Those that follow from the plant's own data.</summary>
    public static IReadOnlyList<Finding> Of(PlantResult result, Claim claim) =>
        [
            .. (claim.Emissions?.Findings() ?? RelevantFindings.Of(result, claim.Campaigns)).Where(finding =>
                finding.Severity == Severity.Blocking
            ),
        ];

    /// <summary>Those too that follow from what else is signed, and so are in no result.</summary>
    internal static IReadOnlyList<Finding> OfReview(Registry registry, PresentPlant plant, Claim claim) =>
        [
            .. Of(plant.Result, claim),
            .. OwedReductions.Findings(registry, plant, claim),
            .. OfOtherPlants(plant, claim),
        ];

    internal static IEnumerable<Finding> OfOtherPlants(PresentPlant plant, Claim claim) =>
        plant.SignedElsewhere.Contains(claim.Subject) ? [SignedElsewhere] : [];

    internal static bool IsOfReviewOnly(string code) => code is SignedElsewhereCode or OwedReductions.Code;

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
