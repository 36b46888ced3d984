using System.Security.Cryptography;
using Ostwald.Contracts.Refusals;
using Ostwald.Contracts.Results;
using Ostwald.Contracts.Statements;

namespace Ostwald.Audit.Verifying;

/// <summary>What a verifier may do with a submission.</summary>
public static class Reviewing
{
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
        var count = Open(file, campaign).BlockingFindings.Count;
        return number < 1 || number > count
                ? throw new NotFoundException(
                    $"The submission has {count} blocking findings, and none with the number {number}."
                )
            : file.Accepted.Exists(accepted => accepted.Number == number) ? []
            : [new FindingAccepted(plant, campaign, number, reason, verifier)];
    }

    public static IEnumerable<object> Return(Registry registry, string plant, string campaign, string comments) =>
        registry.FileOf(plant, campaign) is var file && file.Comments == comments
            ? []
            : [new CampaignReturned(plant, Open(file, campaign).Figures.Id, comments)];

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
        if (
            file is { Submission: null, Current.Statement: var stated }
            && stated.VerifiedBy == verifier
            && Submitting.Matches(result, stated.Figures, stated.Methodology)
        )
        {
            return [];
        }

        var submission = Open(file, campaign);
        CheckStillHolds(submission, result);
        CheckNoTonneTwice(registry, result, submission.Figures);
        var waiting = Enumerable
            .Range(1, submission.BlockingFindings.Count)
            .Except(file.Accepted.Select(accepted => accepted.Number))
            .ToList();
        if (waiting.Count > 0)
        {
            throw new ConflictException(
                $"Each blocking finding must be mended, or accepted with a reason. These are not: {string.Join(", ", waiting.Select(number => $"{number} ({submission.BlockingFindings[number - 1].Code})"))}."
            );
        }

        var publicKey = Jws.PublicKeyOf(key);
        return
        [
            .. registry.Keys.Contains(publicKey) ? [] : new object[] { new SigningKeyUsed(publicKey) },
            new StatementSigned(Jws.Sign(StatementOf(file, submission, verifier, now), key)),
        ];
    }

    /// <summary>Whole tonnes are rounded down, per vintage, on a statement only.</summary>
    public static SortedDictionary<int, long> WholeTonnes(CampaignResult figures) =>
        new(
            (figures as ProjectResult)?.Vintages.ToDictionary(year => year.Key, year => (long)Math.Floor(year.Value))
                ?? []
        );

    private static CampaignSubmitted Open(CampaignFile file, string campaign) =>
        file.Submission ?? throw new ConflictException($"Campaign {Quoted.Text(campaign)} is not submitted.");

    private static void CheckStillHolds(CampaignSubmitted submission, PlantResult result)
    {
        if (
            !Submitting.Matches(result, submission.Figures, submission.Methodology)
            || result.Campaign(submission.Figures.Id).Provisional
            || Submitting
                .Keys(Submitting.BlockingFindings(result, submission.Figures))
                .Except(Submitting.Keys(submission.BlockingFindings))
                .Any()
        )
        {
            throw new ConflictException(
                "The campaign's figures or blocking findings have changed since it was submitted. It must be submitted again."
            );
        }
    }

    // Moving a boundary, or lowering a campaign's acid, hands hours or capacity to its neighbour. The one that gives them up is restated first.
    private static void CheckNoTonneTwice(Registry registry, PlantResult result, CampaignResult figures)
    {
        foreach (
            var other in registry
                .CurrentOf(result.Plant)
                .Select(signed => signed.Statement)
                .Where(other => other.Campaign != figures.Id)
        )
        {
            var overlaps = other.Figures.Start < figures.End && figures.Start < other.Figures.End;
            var creditedNow = (
                result.Campaigns.FirstOrDefault(campaign => campaign.Id == other.Campaign) as ProjectResult
            )?.CreditedAcidTonnes
                ?? 0;
            var takesMore =
                ((ProjectResult)figures).CreditedAcidTonnes
                > (
                    (
                        registry.FileOf(result.Plant, figures.Id).Current?.Statement.Figures as ProjectResult
                    )?.CreditedAcidTonnes
                    ?? 0
                );
            if (overlaps || (takesMore && creditedNow < ((ProjectResult)other.Figures).CreditedAcidTonnes))
            {
                throw new ConflictException(
                    $"Statement {other.Id} still credits {(overlaps ? "some of these hours" : "acid that its campaign no longer has")}. Restate campaign {other.Campaign} first, so that no tonne is listed twice."
                );
            }
        }
    }

    private static Statement StatementOf(
        CampaignFile file,
        CampaignSubmitted submission,
        string verifier,
        DateTimeOffset now
    )
    {
        var (vintages, replaced) = (WholeTonnes(submission.Figures), file.Current?.Statement);
        return new Statement
        {
            Id = $"{submission.Plant}~{submission.Figures.Id}~{file.Statements.Count + 1}",
            Plant = submission.Plant,
            Campaign = submission.Figures.Id,
            Synthetic = submission.Synthetic,
            Methodology = submission.Methodology,
            RulesVersion = submission.RulesVersion,
            Vintages = vintages,
            TonnesCo2e = vintages.Values.Sum(),
            Figures = submission.Figures,
            Inputs = submission.Inputs,
            AcceptedFindings =
            [
                .. from accepted in file.Accepted
                orderby accepted.Number
                let finding = submission.BlockingFindings[accepted.Number - 1]
                select new AcceptedFinding(
                    finding.Code,
                    finding.Campaign,
                    finding.Message,
                    accepted.Reason,
                    accepted.AcceptedBy
                ),
            ],
            SubmittedBy = submission.SubmittedBy,
            VerifiedBy = verifier,
            SignedAt = now,
            Replaces = replaced?.Id,
            Difference = replaced is null
                ? null
                : new(
                    vintages
                        .Keys.Union(replaced.Vintages.Keys)
                        .ToDictionary(
                            year => year,
                            year => vintages.GetValueOrDefault(year) - replaced.Vintages.GetValueOrDefault(year)
                        )
                ),
        };
    }
}
