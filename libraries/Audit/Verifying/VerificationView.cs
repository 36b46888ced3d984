using Ostwald.Contracts.Findings;
using Ostwald.Contracts.Results;
using Ostwald.Contracts.Statements;

namespace Ostwald.Audit.Verifying;

/// <summary>Where a campaign stands on its way to a statement, as its operator and its verifier are shown it.</summary>
public static class VerificationView
{
    public static Verification Of(Registry registry, PlantResult result, string campaign)
    {
        var figures = result.Campaign(campaign);
        var file = registry.FileOf(result.Plant, campaign);
        var status = StatusOf(file, result);

        var findings = file.Submission?.BlockingFindings ?? BlockingFindings.Of(result, figures);
        if (status == VerificationStatus.Verified)
        {
            // A test that is entered late can raise a finding and change no figure. No verifier has seen that one.
            findings = [.. findings.Where(finding => !WasAccepted(finding, file.Current!.Statement))];
        }

        var reviewed = findings.Select((finding, index) => Reviewed(finding, index + 1, file));
        return new Verification(result.Plant, campaign, status, [.. reviewed], file.Statements)
        {
            SubmittedBy = file.Submission?.SubmittedBy,
            Figures = file.Submission?.Figures,
            Comments = file.Comments,
        };
    }

    private static VerificationStatus StatusOf(CampaignFile file, PlantResult result) =>
        file switch
        {
            { Submission: not null } => VerificationStatus.Submitted,
            { Current: { } signed } when result.Matches(signed.Statement) => VerificationStatus.Verified,
            { Comments: not null } => VerificationStatus.Returned,
            { Current: not null } => VerificationStatus.RestatementPending,
            _ => VerificationStatus.NotSubmitted,
        };

    private static bool WasAccepted(Finding finding, Statement statement) =>
        statement.AcceptedFindings.Any(accepted =>
            accepted.Code == finding.Code && accepted.Campaign == finding.Campaign
        );

    private static ReviewedFinding Reviewed(Finding finding, int number, CampaignFile file)
    {
        var acceptance = file.AcceptanceOf(number);
        return new ReviewedFinding(number, finding, acceptance?.Reason, acceptance?.AcceptedBy);
    }
}
