using Ostwald.Contracts.Findings;
using Ostwald.Contracts.Statements;

namespace Ostwald.Audit.Verifying;

/// <summary>Where a campaign or period stands on its way to a statement, as its operator and verifier see it.</summary>
public static class VerificationView
{
    public static Verification Of(Registry registry, PresentPlant plant, string subject)
    {
        var claim = plant.ClaimOf(subject);
        var file = registry.FileOf(plant.Id, subject);
        var status = StatusOf(file, plant);

        // A finding that only newer rules raise marks nothing, but no verifier has seen it.
        var findings =
            status == VerificationStatus.Verified
                ? [.. LateFindings.Unseen(file, plant), .. UnseenOfOtherPlants(file, plant, claim)]
                : file.Submission?.BlockingFindings ?? BlockingFindings.OfReview(registry, plant, claim);
        var reviewed = findings.Select((finding, index) => Reviewed(finding, index + 1, file));
        var view = new Verification(plant.Id, subject, status, [.. reviewed], file.Statements)
        {
            Comments = file.Comments,
            Reason = file.Standing is null ? null : file.Current!.Reason ?? Restating.Objection(file, plant)?.Reason,
        };
        return file.Submission is null ? view : WithSubmission(view, registry, plant);
    }

    private static Verification WithSubmission(Verification view, Registry registry, PresentPlant plant)
    {
        var file = registry.FileOf(plant.Id, view.Campaign);
        var submission = file.Submission!;
        var others = new DoubleCounting(registry, plant).GroupOf(view.Campaign)[1..];
        return view with
        {
            Submission = file.Submissions,
            SubmittedBy = submission.SubmittedBy,
            Figures = submission.Figures,
            Period = submission.Period,
            Emissions = submission.Emissions,
            Outdated = !Reviewing.StillHolds(submission, registry, plant),
            ApprovedBy = file.ApprovedBy,
            RestatesWith = others.Count == 0 ? null : others,
        };
    }

    private static VerificationStatus StatusOf(CampaignFile file, PresentPlant plant) =>
        file switch
        {
            { Submission: not null } => VerificationStatus.Submitted,
            _ when Restating.Holds(file, plant) => VerificationStatus.Verified,
            { Comments: not null } => VerificationStatus.Returned,
            { Standing: not null } => VerificationStatus.RestatementPending,
            _ => VerificationStatus.NotSubmitted,
        };

    private static IEnumerable<Finding> UnseenOfOtherPlants(CampaignFile file, PresentPlant plant, Claim claim) =>
        BlockingFindings
            .OfOtherPlants(plant, claim)
            .ExceptBy(file.SignedFindings.Select(seen => seen.Code), finding => finding.Code);

    private static ReviewedFinding Reviewed(Finding finding, int number, CampaignFile file)
    {
        var acceptance = file.AcceptanceOf(number);
        return new ReviewedFinding(number, finding, acceptance?.Reason, acceptance?.AcceptedBy);
    }
}
