using Ostwald.Contracts.Emissions;
using Ostwald.Contracts.Findings;
using Ostwald.Contracts.Results;
using Ostwald.Contracts.Streams;

namespace Ostwald.Contracts.Statements;

/// <summary>
/// What the installation signs on a named verifier's approval: the payload of the JWS. It never changes, and a
/// restatement is a new one.
/// </summary>
public sealed record Statement
{
    public required string Id { get; init; }

    public required string Plant { get; init; }

    /// <summary>
    /// The campaign's id, a monitoring period's such as 2008-11-20~2009-01-05, or a year's such as cbam~2026.
    /// </summary>
    public required string Campaign { get; init; }

    public bool Synthetic { get; init; }

    public required string Methodology { get; init; }

    public required string RulesVersion { get; init; }

    /// <summary>Whole tonnes of CO2e, rounded down in each vintage.</summary>
    public required SortedDictionary<int, long> Vintages { get; init; }

    public required long TonnesCo2e { get; init; }

    /// <summary>The unrounded figures.</summary>
    public required CampaignResult Figures { get; init; }

    /// <summary>The result that was verified, and every stream that it read.</summary>
    public required IReadOnlyList<Position> Inputs { get; init; }

    public required IReadOnlyList<AcceptedFinding> AcceptedFindings { get; init; }

    public required string SubmittedBy { get; init; }

    public required string VerifiedBy { get; init; }

    public required DateTimeOffset SignedAt { get; init; }

    public string? Replaces { get; init; }

    /// <summary>This statement's tonnes less those of the one that it replaces, by vintage.</summary>
    public SortedDictionary<int, long>? Difference { get; init; }

    /// <summary>Only for a monitoring period.</summary>
    public PeriodResult? Period { get; init; }

    /// <summary>Only for a year's emissions. Such a statement has no vintages, and no tonnes of reduction.</summary>
    public YearEmissions? Emissions { get; init; }

    /// <summary>Absent in a statement of release 0.1.0. <see cref="SignedStatement.Serials"/> has those too.</summary>
    public IReadOnlyList<SerialRange>? Serials { get; init; }

    /// <summary>Only in a revocation, whose tonnes are all zero.</summary>
    public string? RevocationReason { get; init; }

    /// <summary>By vintage, the tonnes that were issued under its forerunners and that it no longer has.</summary>
    public SortedDictionary<int, long>? OverIssued { get; init; }

    /// <summary>The statements that were made in the same step, since they exchanged tonnes with this one.</summary>
    public IReadOnlyList<string>? RestatedWith { get; init; }
}

public sealed record AcceptedFinding(string Code, string? Campaign, string Message, string Reason, string AcceptedBy);

public sealed record SignedStatement(Statement Statement, string Jws, StatementStatus Status, string? ReplacedBy = null)
{
    public IReadOnlyList<SerialRange> Serials { get; init; } = [];

    /// <summary>Why it was marked for restatement.</summary>
    public string? Reason { get; init; }
}

public enum StatementStatus
{
    Verified,
    RestatementPending,
    Superseded,
}

/// <summary>One entry of the feed of changes. <see cref="Sequence"/> only grows, and is the feed's cursor.</summary>
public sealed record StatementChange(
    long Sequence,
    DateTimeOffset Time,
    StatementChangeKind Kind,
    Statement Statement,
    string Jws
)
{
    /// <summary>Why the statement was marked, or revoked.</summary>
    public string? Reason { get; init; }
}

public enum StatementChangeKind
{
    Verified,
    Restated,
    RestatementRequired,
    RestatementWithdrawn,
}

/// <summary>Where a campaign or period stands on its way to a statement.</summary>
public sealed record Verification(
    string Plant,
    string Campaign,
    VerificationStatus Status,
    IReadOnlyList<ReviewedFinding> BlockingFindings,
    IReadOnlyList<SignedStatement> Statements
)
{
    /// <summary>The number of the submission that waits. Send it back when accepting, returning or signing.</summary>
    public int? Submission { get; init; }

    public string? SubmittedBy { get; init; }

    /// <summary>True if figures or findings have changed since the submission, so that it cannot be signed.</summary>
    public bool Outdated { get; init; }

    /// <summary>The period's figures that were submitted.</summary>
    public PeriodResult? Period { get; init; }

    /// <summary>The year's emissions that were submitted.</summary>
    public YearEmissions? Emissions { get; init; }

    /// <summary>Why the latest statement no longer holds.</summary>
    public string? Reason { get; init; }

    /// <summary>The campaigns and periods that have exchanged tonnes with this one, and are restated with it.</summary>
    public IReadOnlyList<string>? RestatesWith { get; init; }

    /// <summary>Who has signed it, while its statement waits for the signatures of those.</summary>
    public string? ApprovedBy { get; init; }

    /// <summary>Of the plants that the caller may see, those that have signed the same readings.</summary>
    public IReadOnlyList<string>? SignedUnder { get; init; }

    /// <summary>The figures that were submitted.</summary>
    public CampaignResult? Figures { get; init; }

    /// <summary>The verifier's, when the campaign was returned.</summary>
    public string? Comments { get; init; }
}

/// <param name="Campaign">The id of the campaign or period.</param>
public sealed record WaitingSubmission(string Plant, string Campaign, int Submission, string SubmittedBy)
{
    public double? ReductionTonnesCo2e { get; init; }

    public int FindingsToAccept { get; init; }

    /// <summary>The statement that it would restate.</summary>
    public string? Replaces { get; init; }

    /// <summary>When that statement was signed.</summary>
    public DateTimeOffset? LastSignedAt { get; init; }
}

public enum VerificationStatus
{
    NotSubmitted,
    Submitted,
    Returned,
    Verified,
    RestatementPending,
}

/// <summary><see cref="Number"/> counts from 1 within one submission.</summary>
public sealed record ReviewedFinding(int Number, Finding Finding, string? Reason = null, string? AcceptedBy = null);

public sealed record Acceptance(string Reason);

public sealed record ReturnComments(string Comments);

/// <summary>A JSON Web Key Set (RFC 7517).</summary>
public sealed record KeySet(IReadOnlyList<PublicKey> Keys);

/// <summary>A P-256 key. <see cref="Kid"/> is its RFC 7638 thumbprint.</summary>
public sealed record PublicKey(
    string X,
    string Y,
    string? Kid = null,
    string Kty = "EC",
    string Crv = "P-256",
    string Alg = "ES256",
    string Use = "sig"
);

/// <summary>One statement's tonnes in one vintage.</summary>
public sealed record VerifiedReduction(
    string Plant,
    string Campaign,
    int Vintage,
    long TonnesCo2e,
    StatementStatus Status,
    string Statement,
    string Methodology,
    bool Synthetic,
    DateTimeOffset SignedAt,
    string? Replaces,
    string? ReplacedBy
)
{
    /// <summary>The first day, if the statement is of a monitoring period.</summary>
    public DateOnly? From { get; init; }

    /// <summary>That period's last day.</summary>
    public DateOnly? To { get; init; }

    /// <summary>Absent unless the tonnes are positive.</summary>
    public long? FirstSerial { get; init; }

    public long? LastSerial { get; init; }

    /// <summary>True if the statement takes back the one that it replaces.</summary>
    public bool Revoked { get; init; }

    /// <summary>Why the statement was marked for restatement, or why the one before was revoked.</summary>
    public string? Reason { get; init; }
}

/// <summary>Pass <see cref="NextCursor"/> as <c>cursor</c> for what follows.</summary>
public sealed record Page<T>(IReadOnlyList<T> Items, string? NextCursor);
