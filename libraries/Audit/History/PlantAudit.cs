using System.Runtime.InteropServices;
using System.Text.Json;
using Ostwald.Audit.Verifying;
using Ostwald.Contracts.Statements;
using Ostwald.Contracts.Streams;

namespace Ostwald.Audit.History;

/// <summary>
/// Looks for events that were edited, removed or reordered, and for history that was cut short or rewritten behind a
/// result or a statement.
/// </summary>
public static class PlantAudit
{
    /// <param name="statements">Each as its JWS.</param>
    public static IReadOnlyList<string> Problems(PlantHistory history, IEnumerable<string> statements, KeySet keys) =>
        [
            .. StreamKinds.OfPlant.Select(kind => history.Of(kind).FirstBreak()).OfType<string>(),
            .. BehindDerivedEvents(history),
            .. statements.SelectMany(jws => BehindStatement(history, jws, keys)),
        ];

    // One rewritten stream fails every later event that pins it, so each stream is reported once.
    private static IEnumerable<string> BehindDerivedEvents(PlantHistory history)
    {
        var reportedStreams = new HashSet<string>();
        var derivedKinds = StreamKinds.OfPlant.Except(StreamKinds.Entered);
        foreach (var stored in derivedKinds.SelectMany(kind => history.Of(kind).Events()))
        {
            foreach (var pinned in InputsOf(stored))
            {
                var problem = history.Against(pinned, $"{stored.ToPosition()}");
                if (problem is not null && !reportedStreams.Contains(pinned.Stream))
                {
                    reportedStreams.Add(pinned.Stream);
                    yield return problem;
                }
            }
        }
    }

    private static IEnumerable<string> BehindStatement(PlantHistory history, string jws, KeySet keys)
    {
        var statement = Jws.PayloadOf(jws);
        if (Jws.SignerOf(jws, keys.Keys) is null)
        {
            return [$"Statement {statement.Id} is not signed by any of the keys."];
        }

        return statement.Inputs.Select(pinned => history.Against(pinned, $"statement {statement.Id}")).OfType<string>();
    }

    private static Position[] InputsOf(StoredEvent stored)
    {
        try
        {
            var pins = EvidenceJson.Read<Pins>(JsonMarshal.GetRawUtf8Value(stored.Data));
            return pins.Summary?.Inputs ?? pins.Inputs ?? [];
        }
        catch (JsonException)
        {
            // The event was edited, which its hash has already shown.
            return [];
        }
    }

    /// <summary>An assessment names its inputs itself, and a result does so in its summary.</summary>
    private sealed record Pins(Position[]? Inputs, Pins? Summary);
}
