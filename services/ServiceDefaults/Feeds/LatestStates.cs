using Ostwald.Contracts.Messages;
using Ostwald.Contracts.Streams;
using Ostwald.Events;
using Ostwald.ServiceDefaults.Store;

namespace Ostwald.ServiceDefaults.Feeds;

/// <summary>The heads of a service's copies by their keys, and of its own streams by their names.</summary>
internal sealed record StoredHeads(Dictionary<string, Position> OfCopies, Dictionary<string, Position> OfStreams);

/// <summary>
/// A plant's streams and copies, each as it stood when this was made, or later. A state that the cache holds at its
/// head costs no query.
/// </summary>
public sealed class LatestStates
{
    private readonly StoredHeads heads;
    private readonly Copies copies;
    private readonly EventStore? store;

    internal LatestStates(string plant, StoredHeads heads, Copies copies, EventStore? store)
    {
        Plant = plant;
        this.heads = heads;
        this.copies = copies;
        this.store = store;
    }

    public string Plant { get; }

    public Position HeadOf(FeedKind feed)
    {
        var stream = StreamKinds.Name(feed.Kind, Plant);
        var head = heads.OfCopies.GetValueOrDefault(CopyTable.KeyOf(feed, stream));
        return head is null ? Position.Start(stream) : head with { Stream = stream };
    }

    public async Task<Folded<TState>> ReadAsync<TMessage, TState>(Feed<TMessage, TState> feed, CancellationToken cancel)
        where TMessage : class, IPublication =>
        copies.FindCached(feed, HeadOf(feed)) ?? await copies.ReadAsync(feed, Plant, cancel);

    /// <param name="definition">One of the plant's streams, or the registry.</param>
    public async Task<Folded<TState>> ReadAsync<TState>(StreamDefinition<TState> definition, CancellationToken cancel)
    {
        var subject = definition.Kind == StreamKinds.Registry ? StreamKinds.AllPlants : Plant;
        var stream = StreamKinds.Name(definition.Kind, subject);
        var head = heads.OfStreams.GetValueOrDefault(stream) ?? Position.Start(stream);
        return store!.FindCached(definition, head) ?? await store.ReadAsync(definition, subject, cancel);
    }

    /// <summary>See <see cref="Copies.ReadCurrentAsync"/>.</summary>
    public Task<Folded<TState>> FetchAsync<TMessage, TState>(Feed<TMessage, TState> feed, CancellationToken cancel)
        where TMessage : class, IPublication => copies.ReadCurrentAsync(feed, Plant, cancel);
}
