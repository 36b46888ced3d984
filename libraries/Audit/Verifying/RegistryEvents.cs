using Ostwald.Contracts.Emissions;
using Ostwald.Contracts.Findings;
using Ostwald.Contracts.Results;
using Ostwald.Contracts.Statements;
using Ostwald.Contracts.Streams;

namespace Ostwald.Audit.Verifying;

/// <summary>An operator has handed a campaign's or a period's figures to a verifier. They are frozen here.</summary>
/// <param name="Inputs">The submitted result, and every stream that it read.</param>
public sealed record CampaignSubmitted(
    string Plant,
    CampaignResult Figures,
    string Methodology,
    string RulesVersion,
    bool Synthetic,
    IReadOnlyList<Position> Inputs,
    IReadOnlyList<Finding> BlockingFindings,
    string SubmittedBy
)
{
    public PeriodResult? Period { get; init; }

    public YearEmissions? Emissions { get; init; }
}

/// <summary>A verifier has signed a submission whose statement must be made together with another.</summary>
public sealed record SubmissionApproved(string Plant, string Campaign, string ApprovedBy);

/// <summary>A registry has issued some of a statement's serials, or cancelled them.</summary>
public sealed record CreditsRecorded(string Plant, CreditEntry Entry);

/// <param name="Number">The finding's place in the submission, from 1.</param>
public sealed record FindingAccepted(string Plant, string Campaign, int Number, string Reason, string AcceptedBy);

public sealed record CampaignReturned(string Plant, string Campaign, string Comments);

/// <summary>
/// A key has signed for the first time. It is kept so that its statements verify after it is replaced.
/// </summary>
public sealed record SigningKeyUsed(PublicKey Key);

/// <summary>The statement is stored only as the JWS's payload, so what is served is what was signed.</summary>
public sealed record StatementSigned(string Jws);

/// <param name="Required">True when the statement no longer holds, and false when it does again.</param>
public sealed record RestatementMarked(string Jws, bool Required)
{
    public string? Reason { get; init; }

    /// <summary>True if the mark stays until the next statement, even if its cause goes.</summary>
    public bool? UntilSigned { get; init; }
}
