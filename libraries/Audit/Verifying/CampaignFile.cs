using System.Collections.Immutable;
using Ostwald.Contracts.Statements;

namespace Ostwald.Audit.Verifying;

/// <summary>One campaign's way through verification.</summary>
/// <param name="Submission">The one that waits for a verifier, if any.</param>
/// <param name="Accepted">The findings of that submission that a verifier has accepted.</param>
/// <param name="Comments">Why the last submission was returned, if it was.</param>
/// <param name="Statements">Oldest first. Each replaces the one before.</param>
public sealed record CampaignFile(
    CampaignSubmitted? Submission,
    ImmutableList<FindingAccepted> Accepted,
    string? Comments,
    ImmutableList<SignedStatement> Statements
)
{
    public static CampaignFile Empty { get; } = new(Submission: null, Accepted: [], Comments: null, Statements: []);

    /// <summary>The statement that stands.</summary>
    public SignedStatement? Current => Statements.LastOrDefault();

    public FindingAccepted? AcceptanceOf(int number) => Accepted.Find(accepted => accepted.Number == number);

    internal CampaignFile Submitted(CampaignSubmitted submission) =>
        Empty with
        {
            Submission = submission,
            Statements = Statements,
        };

    internal CampaignFile Returned(string comments) => Empty with { Comments = comments, Statements = Statements };

    internal CampaignFile Signed(Statement statement, string jws)
    {
        var earlier = WithCurrent(current =>
            current with
            {
                Status = StatementStatus.Superseded,
                ReplacedBy = statement.Id,
            }
        );
        return Empty with { Statements = earlier.Add(new SignedStatement(statement, jws, StatementStatus.Verified)) };
    }

    internal CampaignFile Marked(bool restatementRequired)
    {
        var status = restatementRequired ? StatementStatus.RestatementPending : StatementStatus.Verified;
        return this with { Statements = WithCurrent(current => current with { Status = status }) };
    }

    private ImmutableList<SignedStatement> WithCurrent(Func<SignedStatement, SignedStatement> change) =>
        Current is null ? Statements : Statements.SetItem(Statements.Count - 1, change(Current));
}
