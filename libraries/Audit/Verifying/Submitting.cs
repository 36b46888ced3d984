using Ostwald.Contracts.Refusals;
using Ostwald.Contracts.Results;
using Ostwald.Contracts.Streams;
using Ostwald.Crediting.Annual;

namespace Ostwald.Audit.Verifying;

/// <summary>The first step to a statement: an operator freezes figures and findings for a verifier.</summary>
public static class Submitting
{
    /// <summary>Gives no event if the same figures and findings are submitted already.</summary>
    public static IEnumerable<object> Decide(
        Registry registry,
        PresentPlant plant,
        Position resultPosition,
        string subject,
        string submitter,
        DateTimeOffset now
    )
    {
        var result = plant.Result;
        var claim = plant.ClaimOf(subject);
        var file = registry.FileOf(plant.Id, subject);
        Archiving.CheckIsActive(result.Archived, plant.Id);
        CheckIsFinal(claim, now);
        CheckGauzeIsSettled(result, claim);

        // What has been signed can always be restated, to zero if need be.
        if (file.Standing is not { } signed)
        {
            CheckHasFigure(claim);
        }
        else if (Restating.Holds(file, plant) && LateFindings.Unseen(file, plant).Count == 0)
        {
            throw new ConflictException($"{subject} is verified with these figures already, in statement {signed.Id}.");
        }

        new DoubleCounting(registry, plant).CheckHoursAreFree(claim);
        var findings = BlockingFindings.OfReview(registry, plant, claim);
        if (
            file.Submission is { } open
            && plant.Matches(open)
            && BlockingFindings.AreSame(open.BlockingFindings, findings)
        )
        {
            return [];
        }

        var submitted = new CampaignSubmitted(
            plant.Id,
            claim.Figures,
            claim.MethodologyIn(result),
            result.RulesVersion,
            result.Synthetic,
            [.. result.Inputs!, resultPosition],
            findings,
            submitter
        );
        return [submitted with { Period = claim.Period, Emissions = claim.Emissions?.WithoutFindings() }];
    }

    private static void CheckIsFinal(Claim claim, DateTimeOffset now)
    {
        if (claim.Figures is not ProjectResult)
        {
            throw new ConflictException(
                $"{claim.Subject} is not a project campaign, so it has no reduction to verify."
            );
        }

        if (claim.Emissions is not null && (claim.Span.To > now || claim.Figures.Provisional))
        {
            var cause =
                claim.Span.To > now
                    ? "is not over yet"
                    : "has an open campaign whose readings stop before its end. Upload them, or close the campaign";
            throw new ConflictException($"The {Claim.NameOf(claim.Subject)} {cause}.");
        }

        if (claim.Figures.Provisional)
        {
            var which = claim.Period is null ? "it" : "every campaign that it touches";
            throw new ConflictException(
                $"The figures of {claim.Subject} are provisional. Close {which}, and every campaign that it rests on."
            );
        }

        if (claim.Period is not null && claim.Span.To > now)
        {
            throw new ConflictException($"The period {claim.Subject} is not over yet.");
        }
    }

    private static void CheckHasFigure(Claim claim)
    {
        if (claim.Period is { Campaigns.Count: 0 })
        {
            throw new ConflictException($"The period {claim.Subject} touches no project campaign.");
        }

        // Null means that it cannot be calculated. A reduction of zero or less can be verified like any other.
        if (!claim.HasFigure)
        {
            throw new ConflictException(
                $"{claim.Subject} has no {(claim.Emissions is null ? "reduction" : "figure")}. Its findings say why."
            );
        }
    }

    // A campaign with another gauze takes its ceiling from any valid baseline that had that gauze, even a later one.
    // A few hours of a baseline that has only begun must not lift that ceiling.
    private static void CheckGauzeIsSettled(PlantResult result, Claim claim)
    {
        var otherGauze = result.Findings.FirstOrDefault(finding =>
            finding.Code == "project-gauze-changed" && claim.Campaigns.Contains(finding.Campaign)
        );
        var unfinished = result.Campaigns.FirstOrDefault(other =>
            other is BaselineResult { Valid: true, Provisional: true }
        );
        if (otherGauze is not null && unfinished is not null)
        {
            throw new ConflictException(
                $"{otherGauze.Campaign} has another gauze than the reference, so its baseline factor may rest on "
                    + $"{unfinished.Id}, whose figures are provisional. Close that baseline first."
            );
        }
    }
}
