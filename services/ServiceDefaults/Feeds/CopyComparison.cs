using Ostwald.Contracts.Streams;
using Ostwald.ServiceDefaults.Hosting;

namespace Ostwald.ServiceDefaults.Feeds;

/// <summary>A service's copies of one kind of stream, beside their owner's heads.</summary>
internal sealed record CopyComparison(Dictionary<string, Position> Held, Dictionary<string, Position> Owned)
{
    public IEnumerable<string> Diverged =>
        Held
            .Values.Where(copy =>
                !Owned.TryGetValue(copy.Stream, out var head) || (head.Version <= copy.Version && head != copy)
            )
            .Select(copy => copy.Stream);

    public IEnumerable<(string Stream, long Versions)> Behind =>
        Owned
            .Values.Select(head =>
                (head.Stream, Versions: head.Version - (Held.GetValueOrDefault(head.Stream)?.Version ?? 0))
            )
            .Where(lag => lag.Versions > 0);

    // Ours are read first: a copy can then be ahead of the owner's head only if the owner has lost something.
    public static async Task<CopyComparison> OfAsync(
        IFeed feed,
        Copies copies,
        Peers peers,
        CancellationToken cancel
    ) =>
        new(
            (await copies.HeadsAsync(feed.Kind, cancel)).ToDictionary(head => head.Stream),
            (await peers.HeadsAsync(feed.Kind, null, cancel)).ToDictionary(head => head.Stream)
        );
}
