using MassTransit;
using Ostwald.Contracts.Messages;
using Ostwald.Contracts.Streams;
using Ostwald.Events;

namespace Ostwald.ServiceDefaults.Feeds;

/// <summary>A feed that this service keeps a copy of, whatever the type of its messages.</summary>
public interface IFeed
{
    string Kind { get; }

    Task CatchUpAsync(Copies copies, string plant, CancellationToken cancel);

    void AddConsumer(IBusRegistrationConfigurator bus);
}

public static class FollowedFeed
{
    public static IFeed Followed<TMessage, TState>(this Feed<TMessage, TState> feed)
        where TMessage : class, IPublication => new Following<TMessage>(feed.Kind);

    private sealed record Following<TMessage>(string Kind) : IFeed
        where TMessage : class, IPublication
    {
        public Task CatchUpAsync(Copies copies, string plant, CancellationToken cancel) =>
            copies.CatchUpAsync<TMessage>(StreamKinds.Name(Kind, plant), cancel);

        public void AddConsumer(IBusRegistrationConfigurator bus) => bus.AddConsumer<PublicationConsumer<TMessage>>();
    }
}
