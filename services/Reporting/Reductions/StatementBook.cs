using System.Globalization;
using Ostwald.Audit.Issuing;
using Ostwald.Contracts.Access;
using Ostwald.Contracts.Json;
using Ostwald.Contracts.Refusals;
using Ostwald.Contracts.Statements;
using Ostwald.Contracts.Streams;
using Ostwald.Plants.Record;
using Ostwald.ServiceDefaults.Access;
using Ostwald.ServiceDefaults.Feeds;

namespace Ostwald.Reporting.Reductions;

/// <summary>What buyers see: signed tonnes, and nothing else.</summary>
internal sealed class StatementBook(Copies copies)
{
    public const int DefaultLimit = 100;
    private const int MaxLimit = 1000;

    /// <summary>
    /// Without a status, only the statement that stands for each campaign, so that adding the rows up counts no tonne
    /// twice.
    /// </summary>
    public async Task<Page<VerifiedReduction>> ListAsync(
        Caller caller,
        string? plant,
        int? vintage,
        string? status,
        string? cursor,
        int limit,
        CancellationToken cancel
    )
    {
        StatementStatus? wanted = status is null ? null : ParseStatus(status);
        var changes = await ChangesAsync(caller, plant, limit, cancel);
        var start = cursor is null
            ? new ListCursor(Version: changes.LastOrDefault()?.Sequence ?? 0, RowsSkipped: 0)
            : ListCursor.Parse(cursor);

        // One row more than the limit shows whether there is a next page.
        var rows = ListedReductions
            .RowsOf(changes.TakeWhile(change => change.Sequence <= start.Version))
            .Where(row => vintage is null || row.Vintage == vintage)
            .Where(row => wanted is null ? row.Status != StatementStatus.Superseded : row.Status == wanted)
            .Skip(start.RowsSkipped)
            .Take(limit + 1)
            .ToList();
        var next = rows.Count > limit ? start with { RowsSkipped = start.RowsSkipped + limit } : null;
        return new Page<VerifiedReduction>([.. rows.Take(limit)], next?.Encode());
    }

    /// <summary>The cursor is always given, so that a buyer can ask again later from where it stopped.</summary>
    public async Task<Page<StatementChange>> FeedAsync(
        Caller caller,
        string? plant,
        string? cursor,
        int limit,
        CancellationToken cancel
    )
    {
        if (!long.TryParse(cursor ?? "0", NumberStyles.None, CultureInfo.InvariantCulture, out var after))
        {
            throw BadInputException.At("cursor", "This is not a cursor of the feed.");
        }

        var changes = await ChangesAsync(caller, plant, limit, cancel);
        var page = changes.Where(change => change.Sequence > after).Take(limit).ToList();
        return new Page<StatementChange>(page, $"{page.LastOrDefault()?.Sequence ?? after}");
    }

    private static StatementStatus ParseStatus(string name)
    {
        foreach (var status in Enum.GetValues<StatementStatus>())
        {
            if (OstwaldJson.NameOf(status) == name)
            {
                return status;
            }
        }

        throw BadInputException.At("status", "Use verified, restatementPending or superseded.");
    }

    // A buyer must never see a statement as verified after it was marked for restatement. So the ledger is asked
    // first, and if it cannot be reached there is no answer.
    private async Task<List<StatementChange>> ChangesAsync(
        Caller caller,
        string? plant,
        int limit,
        CancellationToken cancel
    )
    {
        caller.MustReach(plant);
        BadInputException.Unless(limit is > 0 and <= MaxLimit, "limit", $"Ask for 1 to {MaxLimit} rows.");
        var registry = await copies.ReadCurrentAsync(Feed.Statements, StreamKinds.AllPlants, cancel);
        return registry
            .State.Where(change => caller.Reaches(change.Statement.Plant))
            .Where(change => plant is null || change.Statement.Plant == plant)
            .ToList();
    }
}
