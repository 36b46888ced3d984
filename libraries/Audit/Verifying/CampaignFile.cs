using System.Collections.Immutable;
using Ostwald.Contracts.Findings;
using Ostwald.Contracts.Statements;

namespace Ostwald.Audit.Verifying;

/// <summary>One campaign's way through verification, or one period's.</summary>
public sealed record CampaignFile
{
    public static CampaignFile Empty { get; } = new();

    /// <summary>The one that waits for a verifier, if any.</summary>
    public CampaignSubmitted? Submission { get; private init; }

    /// <summary>How many there have been, which is the number of the latest.</summary>
    public int Submissions { get; private init; }

    /// <summary>The findings of the waiting submission that a verifier has accepted.</summary>
    public ImmutableList<FindingAccepted> Accepted { get; private init; } = [];

    /// <summary>Who has signed the waiting submission, if its statement must be made together with another.</summary>
    public string? ApprovedBy { get; private init; }

    /// <summary>Why the last submission was returned, if it was.</summary>
    public string? Comments { get; private init; }

    /// <summary>Oldest first. Each replaces the one before.</summary>
    public ImmutableList<SignedStatement> Statements { get; private init; } = [];

    /// <summary>The latest statement.</summary>
    public SignedStatement? Current => Statements.LastOrDefault();

    /// <summary>The latest statement, unless that is a revocation. Only this one holds its hours.</summary>
    public Statement? Standing => Current?.Statement is { RevocationReason: null } statement ? statement : null;

    /// <summary>The blocking findings that the latest statement's verifier saw.</summary>
    internal IReadOnlyList<Finding> SignedFindings { get; private init; } = [];

    /// <summary>The number of the submission that became the latest statement.</summary>
    internal int? SignedSubmission { get; private init; }

    /// <summary>Whether the latest statement's mark stays, even if its cause goes.</summary>
    internal bool MustBeSignedAgain { get; private init; }

    public FindingAccepted? AcceptanceOf(int number) => Accepted.Find(accepted => accepted.Number == number);

    internal CampaignFile Submitted(CampaignSubmitted submission) =>
        WithoutSubmission() with
        {
            Submission = submission,
            Submissions = Submissions + 1,
        };

    internal CampaignFile WithAccepted(FindingAccepted accepted) => this with { Accepted = Accepted.Add(accepted) };

    internal CampaignFile Approved(string verifier) => this with { ApprovedBy = verifier };

    internal CampaignFile Returned(string comments) => WithoutSubmission() with { Comments = comments };

    internal CampaignFile Signed(SignedStatement signed)
    {
        var earlier = WithCurrent(current =>
            current with
            {
                Status = StatementStatus.Superseded,
                ReplacedBy = signed.Statement.Id,
            }
        );
        var isRevocation = signed.Statement.RevocationReason is not null;
        return WithoutSubmission() with
        {
            Statements = earlier.Add(signed),
            SignedFindings = Submission?.BlockingFindings ?? [],
            SignedSubmission = isRevocation ? null : Submissions,
            MustBeSignedAgain = false,
        };
    }

    internal CampaignFile Marked(RestatementMarked mark)
    {
        var status = mark.Required ? StatementStatus.RestatementPending : StatementStatus.Verified;
        var reason = mark.Required ? mark.Reason : null;
        return this with
        {
            Statements = WithCurrent(current => current with { Status = status, Reason = reason }),
            MustBeSignedAgain = MustBeSignedAgain || mark.UntilSigned == true,
        };
    }

    private CampaignFile WithoutSubmission() =>
        this with
        {
            Submission = null,
            Accepted = [],
            ApprovedBy = null,
            Comments = null,
        };

    private ImmutableList<SignedStatement> WithCurrent(Func<SignedStatement, SignedStatement> change) =>
        Current is null ? Statements : Statements.SetItem(Statements.Count - 1, change(Current));
}
