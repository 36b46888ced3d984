using Grpc.Core;
using Ostwald.Contracts.Streams;
using Ostwald.Events;
using Ostwald.ServiceDefaults.Hosting;

namespace Ostwald.ServiceDefaults.Feeds;

/// <summary>A service's copies of one kind of stream, beside their owner's heads. Both are by stream.</summary>
internal sealed record CopyComparison(
    FeedKind Feed,
    Dictionary<string, Position> Held,
    Dictionary<string, Position> Owned
)
{
    /// <summary>The streams whose owner has less than, or something other than, what it once published.</summary>
    public IEnumerable<string> Diverged =>
        Feed.IsReadModel ? [] : Held.Values.Where(IsDiverged).Select(copy => copy.Stream);

    public IEnumerable<(string Stream, long Versions)> Behind =>
        Owned.Values.Select(head => (head.Stream, Versions: VersionsBehind(head))).Where(lag => lag.Versions > 0);

    // Ours are read first: a copy can then be ahead of the owner's head only if the owner has lost something.
    public static async Task<CopyComparison> OfAsync(
        FeedKind feed,
        Copies copies,
        Peers peers,
        CancellationToken cancel
    )
    {
        var held = await copies.HeadsAsync(feed, cancel);
        var owned = await OwnedHeadsAsync(feed, peers, cancel);
        return new CopyComparison(
            feed,
            held.ToDictionary(head => head.Stream),
            owned.ToDictionary(head => head.Stream)
        );
    }

    public static async Task<IReadOnlyList<Position>> OwnedHeadsAsync(
        FeedKind feed,
        Peers peers,
        CancellationToken cancel
    )
    {
        try
        {
            return await peers.HeadsAsync(feed.Kind, plant: null, cancel);
        }
        catch (RpcException answer) when (answer.StatusCode == StatusCode.NotFound && feed.IsReadModel)
        {
            // During a rollout, the owner may be of a release that has no such read model.
            return [];
        }
    }

    private bool IsDiverged(Position copy) =>
        !Owned.TryGetValue(copy.Stream, out var head) || (head.Version <= copy.Version && head != copy);

    // A read model's versions are not consecutive, so one that is behind counts once.
    private long VersionsBehind(Position head)
    {
        var versions = head.Version - (Held.GetValueOrDefault(head.Stream)?.Version ?? 0);
        return Feed.IsReadModel ? Math.Min(versions, 1) : versions;
    }
}
