using Ostwald.Audit.Verifying;
using Ostwald.Contracts.Refusals;
using Ostwald.Contracts.Statements;

namespace Ostwald.Audit.Issuing;

/// <summary>
/// Records what a registry has issued or cancelled. Each gives no event for an entry that is recorded already, so that
/// a request can safely be sent again.
/// </summary>
public static class CreditRecording
{
    private const int MaxReferenceLength = 200;

    public static IEnumerable<object> Issue(Registry registry, PresentPlant plant, CreditRequest request, string by)
    {
        BadInputException.Unless(!request.Unused, "unused", "Only a cancellation can be of unused credits.");
        var signed = registry.StatementOf(plant.Id, request.Statement);
        var entry = EntryOf(CreditEntryKind.Issuance, signed, request, by);

        // A correction may have come whose mark is not recorded yet.
        var marked = Restating.Marks(registry, plant).Aggregate(registry, RegistryStream.Stream.Evolve);
        var book = new CreditBook(marked, plant.Id);
        if (IsRecorded(entry, book))
        {
            return [];
        }

        CheckStands(marked.StatementOf(plant.Id, request.Statement));
        var tonnes = entry.Serials.Tonnes();
        var unissued = book.UnissuedTonnes(signed.Statement, RangeOf(signed, request.Vintage));
        if (tonnes > unissued)
        {
            throw new ConflictException(
                $"Only {unissued:N0} t of {request.Statement} in {request.Vintage} are not issued yet. "
                    + "The rest were issued under it, or under an earlier statement of the same hours."
            );
        }

        if (tonnes > book.RoomTonnes())
        {
            throw new ConflictException(
                $"The plant's verified total leaves only {book.RoomTonnes():N0} t to issue. "
                    + "Negative statements and over-issuance count against it, and unissued tonnes that await "
                    + "restatement do not count for it."
            );
        }

        return [new CreditsRecorded(plant.Id, entry)];
    }

    public static IEnumerable<object> Cancel(Registry registry, string plant, CreditRequest request, string by)
    {
        var signed = registry.StatementOf(plant, request.Statement);
        var entry = EntryOf(CreditEntryKind.Cancellation, signed, request, by);
        var book = new CreditBook(registry, plant);
        if (IsRecorded(entry, book))
        {
            return [];
        }

        var tonnes = entry.Serials.Tonnes();
        if (book.EntriesOf(CreditEntryKind.Issuance).Sum(issued => issued.Serials.Shared(entry.Serials)) < tonnes)
        {
            throw new ConflictException("Not all of these serials have been issued, so they cannot be cancelled.");
        }

        var latest = registry.FileOf(plant, signed.Statement.Campaign).Current!.Statement;
        var overIssued = Math.Max(book.OverIssued(latest).GetValueOrDefault(request.Vintage), book.BeyondTotalTonnes);
        var voided = request.Unused ? tonnes : Math.Min(tonnes, overIssued);
        return [new CreditsRecorded(plant, entry with { VoidedTonnesCo2e = voided })];
    }

    private static CreditEntry EntryOf(CreditEntryKind kind, SignedStatement signed, CreditRequest request, string by)
    {
        var reference = request.Reference.Trim();
        BadInputException.Unless(
            reference.Length is > 0 and <= MaxReferenceLength,
            "reference",
            $"Give the registry's reference, in at most {MaxReferenceLength} characters."
        );
        BadInputException.Unless(
            request.FirstSerial is null == request.LastSerial is null,
            request.FirstSerial is null ? "firstSerial" : "lastSerial",
            "Give the first serial and the last, or neither for the whole range."
        );

        var whole = RangeOf(signed, request.Vintage);
        var range = whole with { First = request.FirstSerial ?? whole.First, Last = request.LastSerial ?? whole.Last };
        BadInputException.Unless(range.First <= range.Last, "lastSerial", "The last serial is below the first.");
        if (range.First < whole.First || range.Last > whole.Last)
        {
            throw new ConflictException(
                $"In {whole.Vintage}, statement {request.Statement} has the serials {whole.First} to {whole.Last}."
            );
        }

        return new CreditEntry(kind, request.Statement, range, reference, by) { Date = request.Date };
    }

    private static SerialRange RangeOf(SignedStatement signed, int vintage) =>
        signed.Serials.FirstOrDefault(range => range.Vintage == vintage)
        ?? throw new ConflictException(
            $"Statement {signed.Statement.Id} has no positive tonnes in {vintage}, and so no serials."
        );

    // No serial is issued twice, or cancelled twice.
    private static bool IsRecorded(CreditEntry entry, CreditBook book)
    {
        var earlier = book.EntriesOf(entry.Kind).FirstOrDefault(other => other.Serials.Shared(entry.Serials) > 0);
        if (earlier is null || (earlier.Serials == entry.Serials && earlier.Reference == entry.Reference))
        {
            return earlier is not null;
        }

        var done = entry.Kind == CreditEntryKind.Issuance ? "issued" : "cancelled";
        throw new ConflictException(
            $"Serials {earlier.Serials.First} to {earlier.Serials.Last} of {earlier.Serials.Vintage} are {done} "
                + $"already, under {Quoted.Text(earlier.Reference)}."
        );
    }

    private static void CheckStands(SignedStatement signed)
    {
        if (signed.Status != StatementStatus.Verified)
        {
            var cause = signed.ReplacedBy is null ? "awaits restatement" : $"has been replaced by {signed.ReplacedBy}";
            throw new ConflictException(
                $"Statement {signed.Statement.Id} {cause}, so nothing can be issued against it."
            );
        }
    }
}
