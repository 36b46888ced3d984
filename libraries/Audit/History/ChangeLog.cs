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

    /// <summary>Reads the streams only as far as its entries are asked for.</summary>
    public static IEnumerable<HistoryEntry> Of(params IEnumerable<IEnumerable<StoredEvent>> streams) =>
        streams.Select(OfStream).Aggregate(Enumerable.Empty<HistoryEntry>(), Merge);

    private static IEnumerable<HistoryEntry> Merge(IEnumerable<HistoryEntry> first, IEnumerable<HistoryEntry> second)
    {
        using var others = second.GetEnumerator();
        var hasOther = others.MoveNext();
        foreach (var entry in first)
        {
            while (hasOther && others.Current.Time < entry.Time)
            {
                yield return others.Current;
                hasOther = others.MoveNext();
            }

            yield return entry;
        }

        while (hasOther)
        {
            yield return others.Current;
            hasOther = others.MoveNext();
        }
    }

    private static IEnumerable<HistoryEntry> OfStream(IEnumerable<StoredEvent> stream)
    {
        var descriptions = new EventDescriptions();
        var time = DateTimeOffset.MinValue;
        using var events = stream.GetEnumerator();
        var hasEvent = events.MoveNext();
        while (hasEvent)
        {
            var first = events.Current;
            var last = first;
            var changes = new List<string>();
            var hours = 0;
            while (hasEvent && IsSameCommit(first.Link, events.Current.Link))
            {
                last = events.Current;
                var change = Decode(last);
                hours += change is HoursStored stored ? stored.Hours.StartsUnixSeconds.Length : 0;
                if (descriptions.Of(change) is { } description)
                {
                    changes.Add(description);
                }

                hasEvent = events.MoveNext();
            }

            // Replicas' clocks differ a little, so a commit is never shown as earlier than the one before it.
            if (first.Time() > time)
            {
                time = first.Time();
            }

            yield return new HistoryEntry(
                time,
                first.Link.Author,
                first.Link.Reason,
                last.ToPosition(),
                Shown(changes, hours)
            );
        }
    }

    private static bool IsSameCommit(EventLink left, EventLink right) =>
        left.RecordedAt == right.RecordedAt && left.Author == right.Author;

    private static List<string> Shown(List<string> changes, int hours)
    {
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
