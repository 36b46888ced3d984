using Ostwald.Contracts.Refusals;
using Ostwald.Contracts.Results;
using Ostwald.Contracts.Streams;

namespace Ostwald.Audit.Verifying;

/// <summary>
/// The first step to a statement: an operator freezes a campaign's figures and findings for a verifier.
/// </summary>
public static class Submitting
{
    /// <summary>Gives no event if the same figures and findings are submitted already.</summary>
    public static IEnumerable<object> Decide(
        Registry registry,
        PlantResult result,
        Position resultPosition,
        string campaign,
        string submitter
    )
    {
        var figures = result.Campaign(campaign);
        CheckCanBeVerified(figures);
        CheckGauzeIsSettled(result, campaign);

        var file = registry.FileOf(result.Plant, campaign);
        if (file.Current?.Statement is { } signed && result.Matches(signed))
        {
            throw new ConflictException(
                $"{campaign} is verified with these figures already, in statement {signed.Id}."
            );
        }

        var findings = BlockingFindings.Of(result, figures);
        if (
            file.Submission is { } open
            && result.Matches(open)
            && BlockingFindings.AreSame(open.BlockingFindings, findings)
        )
        {
            return [];
        }

        Position[] inputs = [.. result.Inputs!, resultPosition];
        return
        [
            new CampaignSubmitted(
                result.Plant,
                figures,
                result.Methodology,
                result.RulesVersion,
                result.Synthetic,
                inputs,
                findings,
                submitter
            ),
        ];
    }

    private static void CheckCanBeVerified(CampaignResult figures)
    {
        if (figures is not ProjectResult project)
        {
            throw new ConflictException($"{figures.Id} is not a project campaign, so it has no reduction to verify.");
        }

        if (project.Provisional)
        {
            throw new ConflictException(
                $"The figures of {project.Id} are provisional. Close it, and every campaign that it rests on."
            );
        }

        // Null means that it cannot be calculated. A reduction of zero or less can be verified like any other.
        if (project.ReductionTonnesCo2e is null)
        {
            throw new ConflictException($"{project.Id} has no reduction. Its findings say why.");
        }
    }

    // A campaign with another gauze takes its ceiling from any valid baseline that had that gauze, even a later one.
    // A few hours of a baseline that has only begun must not lift that ceiling.
    private static void CheckGauzeIsSettled(PlantResult result, string campaign)
    {
        var hasOtherGauze = result.Findings.Any(finding =>
            finding.Code == "project-gauze-changed" && finding.Campaign == campaign
        );
        var unfinished = result.Campaigns.FirstOrDefault(other =>
            other is BaselineResult { Valid: true, Provisional: true }
        );
        if (hasOtherGauze && unfinished is not null)
        {
            throw new ConflictException(
                $"{campaign} has another gauze than the reference, so its baseline factor may rest on {unfinished.Id}, "
                    + "whose figures are provisional. Close that baseline first."
            );
        }
    }
}
