using Ostwald.Audit.Verifying;
using Ostwald.Contracts.Statements;

namespace Ostwald.Audit.Issuing;

/// <summary>
/// A plant's signed tonnes against those issued. What was issued under a statement stays issued when it is restated,
/// and counts against whichever statement now has those hours.
/// </summary>
public sealed class CreditBook
{
    private readonly string plant;
    private readonly Registry registry;
    private readonly List<SignedStatement> current;
    private readonly List<(CreditEntry Entry, Statement Statement)> entries;

    public CreditBook(Registry registry, string plant)
    {
        this.plant = plant;
        this.registry = registry;
        current = [.. registry.CurrentOf(plant)];
        entries =
        [
            .. registry
                .EntriesOf(plant)
                .Select(entry => (entry, registry.StatementOf(plant, entry.Statement).Statement)),
        ];
    }

    private long VerifiedTonnes => current.Sum(signed => signed.Statement.TonnesCo2e);

    private long OutstandingTonnes => entries.Sum(one => Outstanding(one.Entry));

    /// <summary>Issued beyond the plant's total, as when a negative statement follows an issuance.</summary>
    internal long BeyondTotalTonnes => Math.Max(0, OutstandingTonnes - Math.Max(0, VerifiedTonnes));

    public CreditAccount Account()
    {
        var overIssuances = current
            .SelectMany(
                signed => OverIssued(signed.Statement),
                (signed, year) => new OverIssuance(signed.Statement.Campaign, year.Key, year.Value)
            )
            .ToList();
        var ranges = registry.StatementsOf(plant).SelectMany(signed => signed.Serials, RangeOf);
        return new CreditAccount(
            plant,
            VerifiedTonnes,
            IssuedTonnesCo2e: EntriesOf(CreditEntryKind.Issuance).Sum(entry => entry.Serials.Tonnes()),
            CancelledTonnesCo2e: EntriesOf(CreditEntryKind.Cancellation).Sum(entry => entry.Serials.Tonnes()),
            OverIssuedTonnesCo2e: Math.Max(BeyondTotalTonnes, overIssuances.Sum(over => over.TonnesCo2e)),
            [.. ranges.OrderBy(range => range.Serials.Vintage).ThenBy(range => range.Serials.First)],
            overIssuances,
            registry.EntriesOf(plant)
        );
    }

    /// <summary>By vintage, what has been issued for the statement's subject beyond its tonnes.</summary>
    internal SortedDictionary<int, long> OverIssued(Statement statement)
    {
        var overIssued = new SortedDictionary<int, long>();
        foreach (var vintage in entries.Select(one => one.Entry.Serials.Vintage).Distinct())
        {
            var signedTonnes = Math.Max(0, statement.Vintages.GetValueOrDefault(vintage));
            if (OutstandingOf(statement.Campaign, vintage) - signedTonnes is > 0 and var tonnes)
            {
                overIssued[vintage] = tonnes;
            }
        }

        return overIssued;
    }

    internal IEnumerable<CreditEntry> EntriesOf(CreditEntryKind kind) =>
        registry.EntriesOf(plant).Where(entry => entry.Kind == kind);

    /// <summary>Of a range's tonnes, those that no earlier statement of the same hours has had issued.</summary>
    internal long UnissuedTonnes(Statement statement, SerialRange range)
    {
        var span = Claim.Of(statement).Span;
        var sameHours = entries
            .Where(one => Claim.Of(one.Statement).Span.Overlaps(span))
            .Select(one => one.Statement.Campaign)
            .Append(statement.Campaign)
            .ToHashSet();
        var handedOver = current
            .Where(other => sameHours.Contains(other.Statement.Campaign))
            .Sum(other => OverIssued(other.Statement).Values.Sum());
        return Math.Max(0, range.Tonnes() - OutstandingOf(statement.Campaign, range.Vintage) - handedOver);
    }

    /// <summary>What the plant's total leaves to issue.</summary>
    internal long RoomTonnes() => Math.Max(0, current.Sum(FirmTonnes) - OutstandingTonnes);

    private static long Outstanding(CreditEntry entry) =>
        entry.Kind == CreditEntryKind.Issuance ? entry.Serials.Tonnes() : -entry.VoidedTonnesCo2e;

    private long OutstandingOf(string subject, int? vintage) =>
        entries
            .Where(one =>
                one.Statement.Campaign == subject && (vintage is null || one.Entry.Serials.Vintage == vintage)
            )
            .Sum(one => Outstanding(one.Entry));

    private long FirmTonnes(SignedStatement signed)
    {
        var statement = signed.Statement;
        if (statement.RevocationReason is not null)
        {
            // Revoking a negative statement forgives nothing. Its hours owe until they are signed again.
            var revoked = Claim.Of(registry.StatementOf(plant, statement.Replaces!).Statement);
            var isSignedAgain = registry.StandingOf(plant).Any(other => Claim.Of(other).Span.Overlaps(revoked.Span));
            return isSignedAgain ? 0 : Math.Min(0, Statements.WholeTonnes(revoked.Figures).Values.Sum());
        }

        // Tonnes that are in doubt must not make room for others.
        return signed.Status == StatementStatus.Verified
            ? statement.TonnesCo2e
            : Math.Min(statement.TonnesCo2e, OutstandingOf(statement.Campaign, vintage: null));
    }

    private CreditRange RangeOf(SignedStatement signed, SerialRange range)
    {
        var issued = EntriesOf(CreditEntryKind.Issuance).Sum(entry => entry.Serials.Shared(range));
        var cancelled = EntriesOf(CreditEntryKind.Cancellation).Sum(entry => entry.Serials.Shared(range));
        long[] limits =
            signed.Status == StatementStatus.Verified
                ? [range.Tonnes() - issued, UnissuedTonnes(signed.Statement, range), RoomTonnes()]
                : [0];
        var statement = signed.Statement;
        return new CreditRange(statement.Id, statement.Campaign, signed.Status, range, issued, cancelled, limits.Min());
    }
}
