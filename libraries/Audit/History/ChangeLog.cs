using Ostwald.Audit.Verifying;
using Ostwald.Contracts.Auditing;
using Ostwald.Contracts.Streams;
using Ostwald.Plants.Record;
using Ostwald.Quality.Record;
using Ostwald.Readings.Record;

namespace Ostwald.Audit.History;

/// <summary>Stored events in words, a commit at a time, oldest first.</summary>
public static class ChangeLog
{
    private const int MaxChangesShown = 50;

    public static IReadOnlyList<HistoryEntry> Of(IEnumerable<StoredEvent> events) =>
        [.. events.GroupBy(stored => stored.Stream).SelectMany(OfStream).OrderBy(entry => entry.Time)];

    private static IEnumerable<HistoryEntry> OfStream(IEnumerable<StoredEvent> stream)
    {
        var descriptions = new EventDescriptions();
        var time = DateTimeOffset.MinValue;
        foreach (var commit in stream.GroupBy(stored => (stored.Link.RecordedAt, stored.Link.Author)))
        {
            // Replicas' clocks differ a little, so a commit is never shown as earlier than the one before it.
            var first = commit.First();
            if (first.Time() > time)
            {
                time = first.Time();
            }

            var changes = Describe([.. commit.Select(Decode)], descriptions);
            yield return new HistoryEntry(
                time,
                first.Link.Author,
                first.Link.Reason,
                commit.Last().ToPosition(),
                changes
            );
        }
    }

    private static List<string> Describe(List<object> commit, EventDescriptions descriptions)
    {
        var changes = commit.Select(descriptions.Of).OfType<string>().ToList();
        var hours = commit.OfType<HoursStored>().Sum(stored => stored.Hours.StartsUnixSeconds.Length);
        if (hours > 0)
        {
            changes.Add(hours == 1 ? "Set the means of 1 hour" : $"Set the means of {hours:N0} hours");
        }

        if (changes.Count > MaxChangesShown)
        {
            return [.. changes.Take(MaxChangesShown), $"and {changes.Count - MaxChangesShown} more"];
        }

        return changes;
    }

    private static object Decode(StoredEvent stored) =>
        StreamKinds.KindOf(stored.Stream) switch
        {
            StreamKinds.Plant => PlantStream.Stream.Decode(stored),
            StreamKinds.Readings => ReadingsRecord.Stream.Decode(stored),
            StreamKinds.Quality => QualityRecord.Stream.Decode(stored),
            _ => RegistryStream.Stream.Decode(stored),
        };
}
