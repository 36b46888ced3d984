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
}

public sealed record AcceptedFinding(string Code, string? Campaign, string Message, string Reason, string AcceptedBy);

public sealed record SignedStatement(
    Statement Statement,
    string Jws,
    StatementStatus Status,
    string? ReplacedBy = null
);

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
);

public enum StatementChangeKind
{
    Verified,
    Restated,
    RestatementRequired,
    RestatementWithdrawn,
}

/// <summary>Where a campaign stands on its way to a statement.</summary>
public sealed record Verification(
    string Plant,
    string Campaign,
    VerificationStatus Status,
    IReadOnlyList<ReviewedFinding> BlockingFindings,
    IReadOnlyList<SignedStatement> Statements
)
{
    public string? SubmittedBy { get; init; }

    /// <summary>The figures that were submitted.</summary>
    public CampaignResult? Figures { get; init; }

    /// <summary>The verifier's, when the campaign was returned.</summary>
    public string? Comments { get; init; }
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
);

/// <summary>Pass <see cref="NextCursor"/> as <c>cursor</c> for what follows.</summary>
public sealed record Page<T>(IReadOnlyList<T> Items, string? NextCursor);
