using System.Collections.Immutable;
using Ostwald.Contracts.Findings;
using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Refusals;
using Ostwald.Contracts.Results;
using Ostwald.Contracts.Statements;
using Ostwald.Contracts.Streams;
using Ostwald.Events;

namespace Ostwald.Audit.Verifying;

/// <summary><paramref name="Inputs"/> are the submitted result and all that it read.</summary>
public sealed record CampaignSubmitted(
    string Plant,
    CampaignResult Figures,
    string Methodology,
    string RulesVersion,
    bool Synthetic,
    IReadOnlyList<Position> Inputs,
    IReadOnlyList<Finding> BlockingFindings,
    string SubmittedBy
);

public sealed record FindingAccepted(string Plant, string Campaign, int Number, string Reason, string AcceptedBy);

public sealed record CampaignReturned(string Plant, string Campaign, string Comments);

public sealed record SigningKeyUsed(PublicKey Key);

/// <summary>The statement is the JWS's payload, and is stored nowhere else, so what is served is what was signed.</summary>
public sealed record StatementSigned(string Jws);

/// <summary>The campaign's figures differ from its statement, or, when not <paramref name="Required"/>, have come back to it.</summary>
public sealed record RestatementMarked(string Jws, bool Required);

/// <summary>One campaign's way through verification. <see cref="Submission"/> is the open one, if any.</summary>
public sealed record CampaignFile(
    CampaignSubmitted? Submission,
    ImmutableList<FindingAccepted> Accepted,
    string? Comments,
    ImmutableList<SignedStatement> Statements
)
{
    public SignedStatement? Current => Statements.LastOrDefault();
}

/// <summary>The registry stream, folded: every plant's submissions and statements.</summary>
public sealed record Registry(
    ImmutableDictionary<string, ImmutableSortedDictionary<string, CampaignFile>> Plants,
    ImmutableList<PublicKey> Keys
)
{
    private static readonly ImmutableSortedDictionary<string, CampaignFile> NoFiles = ImmutableSortedDictionary.Create<
        string,
        CampaignFile
    >(StringComparer.Ordinal);

    public static StreamDefinition<Registry> Stream { get; } =
        new(
            StreamKinds.Registry,
            new([], []),
            (registry, change) => registry.Evolve(change),
            new Dictionary<string, Type>
            {
                ["campaign_submitted"] = typeof(CampaignSubmitted),
                ["finding_accepted"] = typeof(FindingAccepted),
                ["campaign_returned"] = typeof(CampaignReturned),
                ["signing_key_used"] = typeof(SigningKeyUsed),
                ["statement_signed"] = typeof(StatementSigned),
                ["restatement_marked"] = typeof(RestatementMarked),
            }
        );

    /// <summary>What an event means to a buyer, if anything.</summary>
    public static StatementChange? ChangeOf(StoredEvent stored, object change) =>
        change switch
        {
            StatementSigned(var jws) when Jws.PayloadOf(jws) is var statement => new(
                stored.Version,
                stored.Time(),
                statement.Replaces is null ? StatementChangeKind.Verified : StatementChangeKind.Restated,
                statement,
                jws
            ),
            RestatementMarked(var jws, var required) => new(
                stored.Version,
                stored.Time(),
                required ? StatementChangeKind.RestatementRequired : StatementChangeKind.RestatementWithdrawn,
                Jws.PayloadOf(jws),
                jws
            ),
            _ => null,
        };

    public static string? PlantOf(object change) =>
        change switch
        {
            CampaignSubmitted submitted => submitted.Plant,
            FindingAccepted accepted => accepted.Plant,
            CampaignReturned returned => returned.Plant,
            StatementSigned(var jws) => Jws.PayloadOf(jws).Plant,
            RestatementMarked(var jws, _) => Jws.PayloadOf(jws).Plant,
            _ => null,
        };

    public CampaignFile FileOf(string plant, string campaign) =>
        Plants.GetValueOrDefault(plant)?.GetValueOrDefault(campaign) ?? new(null, [], null, []);

    public IEnumerable<SignedStatement> StatementsOf(string plant) =>
        Plants.GetValueOrDefault(plant, NoFiles).Values.SelectMany(file => file.Statements);

    public IEnumerable<SignedStatement> CurrentOf(string plant) =>
        StatementsOf(plant).Where(signed => signed.Status != StatementStatus.Superseded);

    /// <summary>A verified figure never changes. When the result no longer bears it out, by whatever way, it is marked.</summary>
    public IEnumerable<object> Marks(PlantResult result) =>
        from signed in CurrentOf(result.Plant)
        let required = !Submitting.Matches(result, signed.Statement.Figures, signed.Statement.Methodology)
        where required != (signed.Status == StatementStatus.RestatementPending)
        select new RestatementMarked(signed.Jws, required);

    /// <summary>A statement can only be restated, so its campaign must stay a project campaign.</summary>
    public void CheckKeepsStatedCampaigns(Plant plant)
    {
        if (
            CurrentOf(plant.Id)
                .FirstOrDefault(signed =>
                    !plant.Campaigns.Any(campaign =>
                        campaign.Id == signed.Statement.Campaign && campaign.Kind == CampaignKind.Project
                    )
                ) is
            { Statement: var orphan }
        )
        {
            throw new ConflictException(
                $"Campaign {orphan.Campaign} has the signed statement {orphan.Id}, so it can be corrected and restated, but not removed or given another kind."
            );
        }
    }

    public Verification VerificationOf(PlantResult result, string campaign)
    {
        var (figures, file) = (result.Campaign(campaign), FileOf(result.Plant, campaign));
        var stands =
            file.Current is { Statement: var stated } && Submitting.Matches(result, stated.Figures, stated.Methodology);
        var status =
            file.Submission is not null ? VerificationStatus.Submitted
            : stands ? VerificationStatus.Verified
            : file.Comments is not null ? VerificationStatus.Returned
            : file.Current is not null ? VerificationStatus.RestatementPending
            : VerificationStatus.NotSubmitted;

        // A test entered late may block what is signed, and change no figure. Its verifier has not seen that.
        var seen =
            status == VerificationStatus.Verified
                ? file.Current!.Statement.AcceptedFindings.Select(accepted => (accepted.Code, accepted.Campaign))
                    .ToHashSet()
                : [];
        var findings = file.Submission?.BlockingFindings
            ??
            [
                .. Submitting
                    .BlockingFindings(result, figures)
                    .Where(finding => !seen.Contains((finding.Code, finding.Campaign))),
            ];
        return new Verification(
            result.Plant,
            campaign,
            status,
            [.. findings.Select((finding, index) => Reviewed(finding, index + 1, file))],
            file.Statements
        )
        {
            SubmittedBy = file.Submission?.SubmittedBy,
            Figures = file.Submission?.Figures,
            Comments = file.Comments,
        };
    }

    private static ReviewedFinding Reviewed(Finding finding, int number, CampaignFile file) =>
        file.Accepted.Find(accepted => accepted.Number == number) is { } accepted
            ? new(number, finding, accepted.Reason, accepted.AcceptedBy)
            : new(number, finding);

    private static CampaignFile WithCurrent(CampaignFile file, Func<SignedStatement, SignedStatement> change) =>
        file.Current is { } current
            ? file with
            {
                Statements = file.Statements.SetItem(file.Statements.Count - 1, change(current)),
            }
            : file;

    private Registry Evolve(object change) =>
        change switch
        {
            SigningKeyUsed(var key) => this with { Keys = Keys.Add(key) },
            CampaignSubmitted submitted => With(submitted.Plant, submitted.Figures.Id, file =>
                file with
                {
                    Submission = submitted,
                    Accepted = [],
                    Comments = null,
                }
            ),
            FindingAccepted accepted => With(accepted.Plant, accepted.Campaign, file =>
                file with
                {
                    Accepted = file.Accepted.Add(accepted),
                }
            ),
            CampaignReturned returned => With(returned.Plant, returned.Campaign, file =>
                file with
                {
                    Submission = null,
                    Accepted = [],
                    Comments = returned.Comments,
                }
            ),
            StatementSigned(var jws) when Jws.PayloadOf(jws) is var statement => With(
                statement.Plant,
                statement.Campaign,
                file => new CampaignFile(
                    null,
                    [],
                    null,
                    WithCurrent(file, old =>
                        old with
                        {
                            Status = StatementStatus.Superseded,
                            ReplacedBy = statement.Id,
                        }
                    )
                        .Statements.Add(new(statement, jws, StatementStatus.Verified))
                )
            ),
            RestatementMarked(var jws, var required) when Jws.PayloadOf(jws) is var statement => With(
                statement.Plant,
                statement.Campaign,
                file =>
                    WithCurrent(file, current =>
                        current with
                        {
                            Status = required ? StatementStatus.RestatementPending : StatementStatus.Verified,
                        }
                    )
            ),
            _ => throw new ArgumentOutOfRangeException(nameof(change)),
        };

    private Registry With(string plant, string campaign, Func<CampaignFile, CampaignFile> change) =>
        this with
        {
            Plants = Plants.SetItem(
                plant,
                Plants.GetValueOrDefault(plant, NoFiles).SetItem(campaign, change(FileOf(plant, campaign)))
            ),
        };
}
