using System.Security.Cryptography;
using Ostwald.Contracts.Refusals;

namespace Ostwald.Audit.Verifying;

/// <summary>A verifier at work on one campaign or period.</summary>
/// <param name="Submission">The number of the submission that they saw. Null stands for whichever is waiting.</param>
public sealed record Review(string Plant, string Subject, string Verifier, int? Submission = null);

/// <summary>
/// What a verifier may do with a submission: accept its blocking findings, return it, or sign it. Each gives the events
/// to record, and none if that is done already, so that a request can safely be sent again.
/// </summary>
public static class Reviewing
{
    /// <param name="number">The finding's place in the submission, from 1.</param>
    public static IEnumerable<object> Accept(Registry registry, Review review, int number, string reason)
    {
        var file = registry.FileOf(review.Plant, review.Subject);
        var count = SubmissionOf(file, review).BlockingFindings.Count;
        if (number < 1 || number > count)
        {
            throw new NotFoundException(
                $"The submission has {count} blocking findings, and none with the number {number}."
            );
        }

        return file.AcceptanceOf(number) is null
            ? [new FindingAccepted(review.Plant, review.Subject, number, reason, review.Verifier)]
            : [];
    }

    public static IEnumerable<object> Return(Registry registry, Review review, string comments)
    {
        var file = registry.FileOf(review.Plant, review.Subject);
        if (file.Comments == comments)
        {
            return [];
        }

        var submission = SubmissionOf(file, review);
        return [new CampaignReturned(review.Plant, submission.Figures.Id, comments)];
    }

    /// <summary>
    /// Signs the submitted figures. If they must be restated together with others, the verifier's approval waits for
    /// those, and the last one makes all the statements. The caller has checked <see cref="Independence"/>.
    /// </summary>
    /// <param name="key">The installation's key. The verifier is named in the statement that it signs.</param>
    public static IEnumerable<object> Sign(
        Registry registry,
        PresentPlant plant,
        Review review,
        ECDsa key,
        DateTimeOffset now
    )
    {
        var file = registry.FileOf(plant.Id, review.Subject);
        if (IsSignedAlready(file, plant, review))
        {
            return [];
        }

        var submission = SubmissionOf(file, review);
        Archiving.CheckIsActive(plant.Result.Archived, plant.Id);
        if (!StillHolds(submission, registry, plant))
        {
            throw new ConflictException(
                "The figures or blocking findings have changed since they were submitted. It must be submitted again."
            );
        }

        var group = new DoubleCounting(registry, plant).GroupToSign(review.Subject);
        CheckFindingsAccepted(file, submission);

        var approval = new SubmissionApproved(plant.Id, review.Subject, review.Verifier);
        var approved = RegistryStream.Stream.Evolve(registry, approval);
        if (group.TrueForAll(subject => IsReady(subject, approved, plant)))
        {
            return [.. registry.Using(key), .. SignTogether(approved, plant.Id, group, key, now)];
        }

        return file.ApprovedBy == review.Verifier ? [] : [approval];
    }

    /// <summary>Whether its verifier has signed it, and nothing has changed since.</summary>
    internal static bool IsReady(string subject, Registry registry, PresentPlant plant) =>
        registry.FileOf(plant.Id, subject) is { ApprovedBy: not null, Submission: { } submission }
        && StillHolds(submission, registry, plant);

    internal static bool StillHolds(CampaignSubmitted submission, Registry registry, PresentPlant plant)
    {
        if (!plant.Matches(submission))
        {
            return false;
        }

        var claim = plant.ClaimOf(submission.Figures.Id);
        var findings = BlockingFindings.OfReview(registry, plant, claim);
        return !claim.Figures.Provisional && !BlockingFindings.AnyNew(findings, submission.BlockingFindings);
    }

    private static List<object> SignTogether(
        Registry registry,
        string plant,
        List<string> group,
        ECDsa key,
        DateTimeOffset now
    )
    {
        var ids = group.ConvertAll(subject => Statements.NextId(registry, plant, subject));
        var events = new List<object>();
        foreach (var subject in group)
        {
            var statement = Statements.Draft(registry, registry.FileOf(plant, subject), now);
            var others = ids.FindAll(id => id != statement.Id);
            var signed = new StatementSigned(
                Jws.Sign(statement with { RestatedWith = others.Count == 0 ? null : others }, key)
            );
            events.Add(signed);
            registry = RegistryStream.Stream.Evolve(registry, signed);
        }

        return events;
    }

    private static CampaignSubmitted SubmissionOf(CampaignFile file, Review review)
    {
        if (file.Submission is not { } submission)
        {
            throw new ConflictException($"The {Quoted.Printable(Claim.NameOf(review.Subject))} is not submitted.");
        }

        if (review.Submission is { } seen && seen != file.Submissions)
        {
            var tonnes = Claim.Of(submission).ReductionTonnesCo2e ?? 0;
            throw new ConflictException(
                $"You saw submission {seen}, and the one that waits is submission {file.Submissions}, "
                    + $"of {tonnes:N1} t CO2e. Nothing is recorded. Look at it again."
            );
        }

        return submission;
    }

    private static bool IsSignedAlready(CampaignFile file, PresentPlant plant, Review review)
    {
        if (file.Standing is not { } signed || signed.VerifiedBy != review.Verifier)
        {
            return false;
        }

        var isThatSubmission = (review.Submission ?? file.Submissions) == file.SignedSubmission;
        return isThatSubmission && (file.Submission is not null || Restating.Holds(file, plant));
    }

    private static void CheckFindingsAccepted(CampaignFile file, CampaignSubmitted submission)
    {
        var waiting = new List<string>();
        foreach (var (index, finding) in submission.BlockingFindings.Index())
        {
            var number = index + 1;
            if (file.AcceptanceOf(number) is null)
            {
                waiting.Add($"{number} ({finding.Code})");
            }
        }

        if (waiting.Count > 0)
        {
            throw new ConflictException(
                "Each blocking finding must be mended, or accepted with a reason. "
                    + $"These are not: {string.Join(", ", waiting)}."
            );
        }
    }
}
