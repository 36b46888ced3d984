using Ostwald.Contracts.Streams;

namespace Ostwald.Events;

/// <summary>
/// Each event's hash covers its content and the hash before it, so one hash vouches for a whole stream up to there.
/// </summary>
public static class HashChain
{
    /// <summary>The first event that was edited, removed or moved, in words. Null if the chain is sound.</summary>
    /// <param name="after">The event before the first of these, when they are not the start of their stream.</param>
    public static string? FirstBreak(IEnumerable<StoredEvent> events, Position? after = null)
    {
        var expectedVersion = (after?.Version ?? 0) + 1;
        var previousHash = after?.Hash ?? "";
        var buffer = new CanonicalJson();
        foreach (var stored in events)
        {
            if (stored.Version != expectedVersion)
            {
                return $"{stored.Stream}@{expectedVersion} is missing or out of place: "
                    + $"version {stored.Version} stands there.";
            }

            if (stored.Link.Previous != previousHash)
            {
                return $"{stored.ToPosition()} does not link to the event before it: "
                    + "events were reordered or replaced.";
            }

            if (stored.ComputeHash(buffer) != stored.Link.Hash)
            {
                return $"{stored.ToPosition()} does not match its hash: it was edited.";
            }

            expectedVersion++;
            previousHash = stored.Link.Hash;
        }

        return null;
    }

    /// <summary>
    /// A sound chain can still have been cut short, or written anew. Only a position that was kept elsewhere shows
    /// that.
    /// </summary>
    /// <param name="count">How many events the stream has.</param>
    /// <param name="hashAt">The hash of one of them, counting from 0.</param>
    /// <param name="pinnedBy">Who kept the position, for the message.</param>
    public static string? Against(int count, Func<int, string> hashAt, Position pinned, string pinnedBy)
    {
        if (pinned.Version == 0)
        {
            return null;
        }

        if (pinned.Version < 0 || pinned.Version > count)
        {
            return $"{pinned.Stream} was cut short: it has {count} events, "
                + $"and {pinnedBy} rests on version {pinned.Version}.";
        }

        if (hashAt((int)pinned.Version - 1) != pinned.Hash)
        {
            return $"{pinned.Stream} was rewritten: version {pinned.Version} is not the one that {pinnedBy} rests on.";
        }

        return null;
    }
}
