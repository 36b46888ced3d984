using System.ComponentModel;

namespace Ostwald.Contracts.Statements;

/// <summary>One serial for each tonne. They count from 1 in each plant and vintage, and are never used again.</summary>
public sealed record SerialRange(int Vintage, long First, long Last);

/// <summary>What a registry has done with some of a statement's serials.</summary>
public sealed record CreditRequest
{
    public required string Statement { get; init; }

    public required int Vintage { get; init; }

    [Description("Leave out both serials for the statement's whole range in that vintage.")]
    public long? FirstSerial { get; init; }

    public long? LastSerial { get; init; }

    [Description("The registry's name, and its own number for the transaction.")]
    public required string Reference { get; init; }

    [Description("The day of the registry's transaction.")]
    public DateOnly? Date { get; init; }

    [Description("For a cancellation: true if the credits were voided, and nobody has claimed them.")]
    public bool Unused { get; init; }
}

public enum CreditEntryKind
{
    Issuance,
    Cancellation,
}

public sealed record CreditEntry(
    CreditEntryKind Kind,
    string Statement,
    SerialRange Serials,
    string Reference,
    string RecordedBy
)
{
    public DateOnly? Date { get; init; }

    /// <summary>
    /// Of a cancellation: the tonnes that no longer count as issued, because they were unused or made good an
    /// over-issuance. The rest may have been claimed, and so count as issued for ever.
    /// </summary>
    public long VoidedTonnesCo2e { get; init; }
}

/// <summary>A plant's signed tonnes, beside what registries have issued for them.</summary>
/// <param name="VerifiedTonnesCo2e">The sum of the listed statements, negative ones included.</param>
public sealed record CreditAccount(
    string Plant,
    long VerifiedTonnesCo2e,
    long IssuedTonnesCo2e,
    long CancelledTonnesCo2e,
    long OverIssuedTonnesCo2e,
    IReadOnlyList<CreditRange> Ranges,
    IReadOnlyList<OverIssuance> OverIssuances,
    IReadOnlyList<CreditEntry> Entries
);

/// <param name="IssuableTonnesCo2e">The most that could be issued against this range now.</param>
public sealed record CreditRange(
    string Statement,
    string Campaign,
    StatementStatus Status,
    SerialRange Serials,
    long IssuedTonnesCo2e,
    long CancelledTonnesCo2e,
    long IssuableTonnesCo2e
);

/// <summary>Tonnes that were issued for a campaign or period, and that its latest statement no longer has.</summary>
public sealed record OverIssuance(string Campaign, int Vintage, long TonnesCo2e);

public sealed record Revocation(string Reason);
