using System.Runtime.InteropServices;
using Ostwald.Contracts.Readings;
using Ostwald.Contracts.Streams;
using Ostwald.Crediting.Record;
using Ostwald.Envelopes.Record;
using Ostwald.Plants.Record;
using Ostwald.Quality.Record;
using Ostwald.Readings.Record;

namespace Ostwald.Audit.History;

/// <summary>
/// Tells damaged evidence from a fault in Ostwald. An auditor acts on "this was edited", so it is said only when
/// something is really wrong with the evidence. Any other failure is ours, and is left to surface as one.
/// </summary>
internal static class DamagedEvents
{
    private static readonly Dictionary<string, Func<StoredEvent, Type>> EventTypesByKind = new()
    {
        [StreamKinds.Plant] = PlantStream.Stream.TypeOf,
        [StreamKinds.Readings] = ReadingsRecord.Stream.TypeOf,
        [StreamKinds.Quality] = QualityRecord.Stream.TypeOf,
        [StreamKinds.Assessment] = AssessmentRecord.Stream.TypeOf,
        [StreamKinds.Envelope] = EnvelopeRecord.Stream.TypeOf,
        [StreamKinds.Result] = ResultStream.Stream.TypeOf,
    };

    /// <summary>
    /// The first thing that is wrong with the events, in words. It reads them all, so ask after a failure.
    /// </summary>
    public static string? FindIn(PlantHistory history)
    {
        foreach (var (kind, typeOf) in EventTypesByKind)
        {
            var file = history.Of(kind);
            var problem = file.FirstBreak() ?? FirstMalformed(file.Events(), typeOf);
            if (problem is not null)
            {
                return problem;
            }
        }

        return null;
    }

    private static string? FirstMalformed(IEnumerable<StoredEvent> events, Func<StoredEvent, Type> typeOf)
    {
        foreach (var stored in events)
        {
            try
            {
                var data = EvidenceJson.Read(JsonMarshal.GetRawUtf8Value(stored.Data), typeOf(stored));
                if (data is HoursStored { Hours: var hours } && !HasEqualColumns(hours))
                {
                    return $"{stored.ToPosition()} is malformed: its columns differ in length.";
                }
            }
            catch (Exception fault) when (PlantHistory.IsDamage(fault))
            {
                return $"{stored.ToPosition()} is malformed: {fault.Message}";
            }
        }

        return null;
    }

    private static bool HasEqualColumns(HourBatch hours)
    {
        var rows = hours.StartsUnixSeconds.Length;
        return hours.Channels.Values.All(column => column?.Means.Length == rows && column.Counts.Length == rows);
    }
}
