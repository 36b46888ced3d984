using System.Text.Json;
using Ostwald.Audit.Verifying;
using Ostwald.Contracts.Json;
using Ostwald.Contracts.Statements;
using Ostwald.Contracts.Streams;
using Ostwald.Events;

namespace Ostwald.Audit.History;

/// <summary>Looks for events that were edited, removed or reordered, and for history cut short or rewritten behind a result or a statement.</summary>
public static class PlantAudit
{
    public static IReadOnlyList<string> Problems(PlantHistory history, IEnumerable<string> statements, KeySet keys)
    {
        IEnumerable<string?> problems =
        [
            .. StreamKinds.OfPlant.Select(kind => HashChain.FirstBreak(history.Of(kind))),
            .. StreamKinds
                .OfPlant.Except(StreamKinds.Entered)
                .SelectMany(history.Of)
                .SelectMany(stored =>
                    PinsOf(stored).Select(pin => (pin.Stream, Problem: history.Against(pin, $"{stored.ToPosition()}")))
                )
                .Where(found => found.Problem is not null)
                .DistinctBy(found => found.Stream)
                .Select(found => found.Problem),
            .. statements.SelectMany(jws => OfStatement(history, jws, keys)),
        ];
        return [.. problems.OfType<string>()];
    }

    private static IEnumerable<string?> OfStatement(PlantHistory history, string jws, KeySet keys)
    {
        var statement = Jws.PayloadOf(jws);
        return Jws.SignerOf(jws, keys.Keys) is null
            ? [$"Statement {statement.Id} is not signed by any of the keys."]
            : statement.Inputs.Select(pin => history.Against(pin, $"statement {statement.Id}"));
    }

    // An event whose inputs cannot be read was edited, which its hash has already shown.
    private static Position[] PinsOf(StoredEvent stored)
    {
        try
        {
            return (
                stored.Data.TryGetProperty("summary", out var summary)
                && summary.TryGetProperty("inputs", out var inner)
                    ? inner
                    : stored.Data.GetProperty("inputs")
            ).Deserialize<Position[]>(OstwaldJson.Options) ?? [];
        }
        catch (Exception fault) when (PlantHistory.IsDamage(fault))
        {
            return [];
        }
    }
}
