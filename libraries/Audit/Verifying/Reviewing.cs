using System.Security.Cryptography;
using Ostwald.Contracts.Refusals;
using Ostwald.Contracts.Results;

namespace Ostwald.Audit.Verifying;

/// <summary>
/// What a verifier may do with a submission: accept its blocking findings, return it, or sign it. Each gives the events
/// to record, and none if that is done already, so that a request can safely be sent again.
/// </summary>
public static class Reviewing
{
    /// <param name="number">The finding's place in the submission, from 1.</param>
    public static IEnumerable<object> Accept(
        Registry registry,
        string plant,
        string campaign,
        int number,
        string reason,
        string verifier
    )
    {
        var file = registry.FileOf(plant, campaign);
        var count = SubmissionOf(file, campaign).BlockingFindings.Count;
        if (number < 1 || number > count)
        {
            throw new NotFoundException(
                $"The submission has {count} blocking findings, and none with the number {number}."
            );
        }

        return file.AcceptanceOf(number) is null
            ? [new FindingAccepted(plant, campaign, number, reason, verifier)]
            : [];
    }

    public static IEnumerable<object> Return(Registry registry, string plant, string campaign, string comments)
    {
        var file = registry.FileOf(plant, campaign);
        if (file.Comments == comments)
        {
            return [];
        }

        var submission = SubmissionOf(file, campaign);
        return [new CampaignReturned(plant, submission.Figures.Id, comments)];
    }

    /// <summary>
    /// Signs the submitted figures. The caller has checked the verifier's <see cref="Independence"/>.
    /// </summary>
    /// <param name="result">The plant's present result, which must still agree with the submission.</param>
    /// <param name="key">The installation's key. The verifier is named in the statement that it signs.</param>
    public static IEnumerable<object> Sign(
        Registry registry,
        PlantResult result,
        string campaign,
        string verifier,
        ECDsa key,
        DateTimeOffset now
    )
    {
        var file = registry.FileOf(result.Plant, campaign);
        if (IsSignedAlready(file, result, verifier))
        {
            return [];
        }

        var submission = SubmissionOf(file, campaign);
        CheckStillHolds(submission, result);
        DoubleCounting.Check(registry, result, (ProjectResult)submission.Figures);
        CheckFindingsAccepted(file, submission);

        var events = new List<object>();
        var publicKey = Jws.PublicKeyOf(key);
        if (!registry.Keys.Contains(publicKey))
        {
            events.Add(new SigningKeyUsed(publicKey));
        }

        var statement = Statements.Draft(file, submission, verifier, now);
        events.Add(new StatementSigned(Jws.Sign(statement, key)));
        return events;
    }

    private static CampaignSubmitted SubmissionOf(CampaignFile file, string campaign) =>
        file.Submission ?? throw new ConflictException($"Campaign {Quoted.Text(campaign)} is not submitted.");

    private static bool IsSignedAlready(CampaignFile file, PlantResult result, string verifier) =>
        file.Submission is null
        && file.Current?.Statement is { } signed
        && signed.VerifiedBy == verifier
        && result.Matches(signed);

    private static void CheckStillHolds(CampaignSubmitted submission, PlantResult result)
    {
        var hasFinalFigures = result.Matches(submission) && !result.Campaign(submission.Figures.Id).Provisional;
        var presentFindings = BlockingFindings.Of(result, submission.Figures);
        if (!hasFinalFigures || BlockingFindings.AnyNew(presentFindings, submission.BlockingFindings))
        {
            throw new ConflictException(
                "The campaign's figures or blocking findings have changed since it was submitted. "
                    + "It must be submitted again."
            );
        }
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
