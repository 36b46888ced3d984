using MassTransit;
using Ostwald.Contracts.Messages;
using Ostwald.Events;

namespace Ostwald.ServiceDefaults.Feeds;

/// <summary>A feed that this service receives from the bus, whatever the type of its messages.</summary>
public interface IFollowedFeed
{
    FeedKind Feed { get; }

    Task CatchUpAsync(Copies copies, string stream, CancellationToken cancel);

    void AddConsumer(IBusRegistrationConfigurator bus);

    void ConfigureConsumer(IBusRegistrationContext context, IReceiveEndpointConfigurator queue);
}

public static class FollowedFeed
{
    public static IFollowedFeed Followed<TMessage, TState>(this Feed<TMessage, TState> feed)
        where TMessage : class, IPublication => new Following<TMessage>(feed);

    private sealed record Following<TMessage>(FeedKind Feed) : IFollowedFeed
        where TMessage : class, IPublication
    {
        public Task CatchUpAsync(Copies copies, string stream, CancellationToken cancel) =>
            copies.CatchUpAsync<TMessage>(Feed, stream, cancel);

        public void AddConsumer(IBusRegistrationConfigurator bus)
        {
            bus.AddSingleton(new FeedOf<TMessage>(Feed));
            bus.AddConsumer<PublicationConsumer<TMessage>>();
        }

        public void ConfigureConsumer(IBusRegistrationContext context, IReceiveEndpointConfigurator queue) =>
            queue.ConfigureConsumer<PublicationConsumer<TMessage>>(context);
    }
}
