using MassTransit;
using Ostwald.Contracts.Messages;
using Ostwald.Events;
using Ostwald.ServiceDefaults.Hosting;
using Ostwald.ServiceDefaults.Http;

namespace Ostwald.ServiceDefaults.Feeds;

/// <summary>The feed to which messages of a type belong.</summary>
internal sealed record FeedOf<TMessage>(FeedKind Feed);

/// <summary>
/// A message that meets an outage is let go, since the sweep fetches it again. One that cannot be understood goes to
/// the error queue.
/// </summary>
internal sealed class PublicationConsumer<TMessage>(FeedOf<TMessage> feed, Copies copies, ILogger<Copies> logger)
    : IConsumer<TMessage>
    where TMessage : class, IPublication
{
    public async Task Consume(ConsumeContext<TMessage> context)
    {
        try
        {
            await copies.ReceiveAsync(feed.Feed, context.Message, context.CancellationToken);
        }
        catch (Exception fault) when (Problems.IsOutage(fault))
        {
            logger.LogFailure(fault, $"Receiving {context.Message.Position}");
        }
    }
}
