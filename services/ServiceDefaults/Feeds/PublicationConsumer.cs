using MassTransit;
using Ostwald.Contracts.Messages;
using Ostwald.ServiceDefaults.Hosting;
using Ostwald.ServiceDefaults.Http;

namespace Ostwald.ServiceDefaults.Feeds;

/// <summary>
/// A message that meets an outage is let go, since the sweep fetches it again. One that cannot be understood goes to
/// the error queue.
/// </summary>
internal sealed class PublicationConsumer<TMessage>(Copies copies, ILogger<Copies> logger) : IConsumer<TMessage>
    where TMessage : class, IPublication
{
    public async Task Consume(ConsumeContext<TMessage> context)
    {
        try
        {
            await copies.ReceiveAsync(context.Message, context.CancellationToken);
        }
        catch (Exception fault) when (Problems.IsOutage(fault))
        {
            logger.LogFailure(fault, $"Receiving {context.Message.Position}");
        }
    }
}
