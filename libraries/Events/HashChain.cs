using Ostwald.Contracts.Streams;

namespace Ostwald.Events;

/// <summary>Checks one stream's events against each other, and against positions that were pinned elsewhere.</summary>
public static class HashChain
{
    /// <summary>The first event that was edited, removed or moved, in words.</summary>
    public static string? FirstBreak(IEnumerable<StoredEvent> events)
    {
        var (version, hash) = (0L, "");
        foreach (var stored in events)
        {
            if (stored.Version != ++version)
            {
                return $"{stored.Stream}@{version} is missing or out of place: version {stored.Version} stands there.";
            }

            if (stored.Link.Previous != hash || stored.ComputeHash() != stored.Link.Hash)
            {
                return $"{stored.ToPosition()} {(stored.Link.Previous != hash ? "does not link to the event before it: events were reordered or replaced" : "does not match its hash: it was edited")}.";
            }

            hash = stored.Link.Hash;
        }

        return null;
    }

    /// <summary>A sound chain can still have been cut short, or written anew. Only a position kept elsewhere shows that.</summary>
    public static string? Against(IReadOnlyList<string> hashes, Position pinned, string pinnedBy) =>
        pinned.Version == 0 ? null
        : pinned.Version > hashes.Count || pinned.Version < 0
            ? $"{pinned.Stream} was cut short: it has {hashes.Count} events, and {pinnedBy} rests on version {pinned.Version}."
        : hashes[(int)pinned.Version - 1] != pinned.Hash
            ? $"{pinned.Stream} was rewritten: version {pinned.Version} is not the one that {pinnedBy} rests on."
        : null;
}
