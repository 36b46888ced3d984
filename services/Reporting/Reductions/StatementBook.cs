using System.Buffers.Text;
using System.Globalization;
using System.Text;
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

    /// <summary>Without a status, only the statement that stands for each campaign, so that adding the rows up counts no tonne twice.</summary>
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
        StatementStatus? wanted = status is null
            ? null
            : Enum.GetValues<StatementStatus>()
                .Cast<StatementStatus?>()
                .FirstOrDefault(known => OstwaldJson.NameOf(known!) == status)
                ?? throw BadInputException.At("status", "Use verified, restatementPending or superseded.");

        // The cursor pins the registry's version: a restatement between two pages must not put both statements in one listing.
        var all = await ChangesAsync(caller, plant, limit, cancel);
        var (version, skipped) = cursor is null ? (all.LastOrDefault()?.Sequence ?? 0, 0) : ParseCursor(cursor);
        var rows = RowsOf(all.TakeWhile(change => change.Sequence <= version))
            .Where(row =>
                (vintage ?? row.Vintage) == row.Vintage
                && (wanted is null ? row.Status != StatementStatus.Superseded : row.Status == wanted)
            )
            .Skip(skipped)
            .Take(limit + 1)
            .ToList();
        return new(
            [.. rows.Take(limit)],
            rows.Count > limit
                ? Base64Url.EncodeToString(Encoding.ASCII.GetBytes($"{version}:{skipped + limit}"))
                : null
        );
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
        BadInputException.Unless(
            long.TryParse(cursor ?? "0", NumberStyles.None, CultureInfo.InvariantCulture, out var after),
            "cursor",
            "This is not a cursor of the feed."
        );
        var changes = (await ChangesAsync(caller, plant, limit, cancel))
            .Where(change => change.Sequence > after)
            .Take(limit)
            .ToList();
        return new(changes, $"{changes.LastOrDefault()?.Sequence ?? after}");
    }

    public static IEnumerable<VerifiedReduction> RowsOf(IEnumerable<StatementChange> changes)
    {
        var latest = changes.GroupBy(change => change.Statement.Id).Select(history => history.Last()).ToList();
        var replacedBy = latest
            .Where(change => change.Statement.Replaces is not null)
            .ToDictionary(change => change.Statement.Replaces!, change => change.Statement.Id);
        return from change in latest
            let statement = change.Statement
            let status = replacedBy.ContainsKey(statement.Id) ? StatementStatus.Superseded
            : change.Kind == StatementChangeKind.RestatementRequired ? StatementStatus.RestatementPending
            : StatementStatus.Verified
            from year in statement.Vintages
            select new VerifiedReduction(
                statement.Plant,
                statement.Campaign,
                year.Key,
                year.Value,
                status,
                statement.Id,
                statement.Methodology,
                statement.Synthetic,
                statement.SignedAt,
                statement.Replaces,
                replacedBy.GetValueOrDefault(statement.Id)
            );
    }

    private static (long Version, int Skipped) ParseCursor(string cursor) =>
        Base64Url.IsValid(cursor)
        && Encoding.ASCII.GetString(Base64Url.DecodeFromChars(cursor)).Split(':') is [var left, var right]
        && long.TryParse(left, NumberStyles.None, CultureInfo.InvariantCulture, out var version)
        && int.TryParse(right, NumberStyles.None, CultureInfo.InvariantCulture, out var skipped)
            ? (version, skipped)
            : throw BadInputException.At("cursor", "This is not a cursor that this route gave.");

    // A buyer must never see a statement as standing after it was marked, so the ledger is asked first. Without it there is no answer.
    private async Task<List<StatementChange>> ChangesAsync(
        Caller caller,
        string? plant,
        int limit,
        CancellationToken cancel
    )
    {
        caller.MustReach(plant);
        BadInputException.Unless(limit is > 0 and <= MaxLimit, "limit", $"Ask for 1 to {MaxLimit} rows.");
        return
        [
            .. (await copies.ReadCurrentAsync(Feed.Statements, StreamKinds.AllPlants, cancel)).State.Where(change =>
                caller.Reaches(change.Statement.Plant) && (plant ?? change.Statement.Plant) == change.Statement.Plant
            ),
        ];
    }
}
