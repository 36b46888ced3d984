using Ostwald.Contracts.Statements;

namespace Ostwald.Audit.Issuing;

/// <summary>What the feed of changes comes to for a buyer.</summary>
public static class ListedReductions
{
    /// <summary>Each statement, oldest first, with the status that these changes leave it in.</summary>
    public static List<SignedStatement> StatementsOf(IEnumerable<StatementChange> changes)
    {
        var latest = changes.GroupBy(change => change.Statement.Id).Select(history => history.Last()).ToList();

        // Statements that were restated together count only once all have come, or hours would be listed twice.
        var ids = latest.Select(change => change.Statement.Id).ToHashSet();
        latest.RemoveAll(change => change.Statement.RestatedWith?.All(ids.Contains) == false);

        var replacedBy = latest
            .Where(change => change.Statement.Replaces is not null)
            .ToDictionary(change => change.Statement.Replaces!, change => change.Statement.Id);
        var byPlant = latest.ToLookup(change => change.Statement.Plant, change => change.Statement);
        return latest.ConvertAll(change =>
        {
            var statement = change.Statement;
            var successor = replacedBy.GetValueOrDefault(statement.Id);
            var isMarked = change.Kind == StatementChangeKind.RestatementRequired;
            var status = isMarked ? StatementStatus.RestatementPending : StatementStatus.Verified;
            var earlier = byPlant[statement.Plant].TakeWhile(other => other.Id != statement.Id);
            return new SignedStatement(
                statement,
                change.Jws,
                successor is null ? status : StatementStatus.Superseded,
                successor
            )
            {
                Serials = statement.Serials ?? Serials.Next(earlier, statement),
                Reason = isMarked ? change.Reason : null,
            };
        });
    }

    /// <summary>A row for each statement and vintage.</summary>
    public static IEnumerable<VerifiedReduction> RowsOf(IEnumerable<StatementChange> changes) =>
        StatementsOf(changes).SelectMany(signed => signed.Statement.Vintages.Keys, RowOf);

    private static VerifiedReduction RowOf(SignedStatement signed, int vintage)
    {
        var statement = signed.Statement;
        var serials = signed.Serials.FirstOrDefault(range => range.Vintage == vintage);
        return new VerifiedReduction(
            statement.Plant,
            statement.Campaign,
            vintage,
            statement.Vintages[vintage],
            signed.Status,
            statement.Id,
            statement.Methodology,
            statement.Synthetic,
            statement.SignedAt,
            statement.Replaces,
            signed.ReplacedBy
        )
        {
            From = statement.Period?.From,
            To = statement.Period?.To,
            FirstSerial = serials?.First,
            LastSerial = serials?.Last,
            Revoked = statement.RevocationReason is not null,
            Reason = statement.RevocationReason ?? signed.Reason,
        };
    }
}
