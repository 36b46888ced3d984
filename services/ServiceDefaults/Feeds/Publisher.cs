using System.Diagnostics;
using JasperFx.Events.Daemon;
using JasperFx.Events.Projections;
using Marten;
using Marten.Subscriptions;
using MassTransit;
using Ostwald.Contracts.Streams;
using Ostwald.ServiceDefaults.Hosting;
using Ostwald.ServiceDefaults.Http;
using Ostwald.ServiceDefaults.Store;

namespace Ostwald.ServiceDefaults.Feeds;

/// <summary>
/// Publishes from a Marten subscription, so that only what is committed is ever announced, and at least once.
/// </summary>
internal sealed class Publisher(IServiceProvider services, IReadOnlyList<IOwnedStream> owned, ILogger<Publisher> logger)
    : SubscriptionBase
{
    private const int StreamsAtOnce = 8;

    private static readonly TimeSpan ConfirmWithin = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan RetryAfter = TimeSpan.FromSeconds(1);

    private int pagesInHand;

    public bool IsBusy => Volatile.Read(ref pagesInHand) > 0;

    public override async Task<IChangeListener> ProcessEventsAsync(
        EventRange page,
        ISubscriptionController controller,
        IDocumentOperations operations,
        CancellationToken cancellationToken
    )
    {
        Interlocked.Increment(ref pagesInHand);
        try
        {
            await PublishAsync(page, cancellationToken);
            return NullChangeListener.Instance;
        }
        finally
        {
            Interlocked.Decrement(ref pagesInHand);
        }
    }

    private async Task PublishAsync(EventRange page, CancellationToken cancellationToken)
    {
        // Several streams at once, since each message waits for the broker's disk.
        await Parallel.ForEachAsync(
            page.Events.GroupBy(stored => stored.StreamKey!),
            new ParallelOptions { MaxDegreeOfParallelism = StreamsAtOnce, CancellationToken = cancellationToken },
            async (events, _) =>
            {
                ActivityContext.TryParse(
                    events.Last().GetHeader(EventStore.TraceHeader)?.ToString(),
                    null,
                    isRemote: true,
                    out var cause
                );
                using var activity = Telemetry
                    .Source.StartActivity("publish", ActivityKind.Internal, cause)
                    ?.SetTag("ostwald.stream", events.Key);
                while (!await TryPublishAsync(events.Key, events.Min(stored => stored.Version) - 1, cancellationToken))
                {
                    await Task.Delay(RetryAfter, cancellationToken);
                }
            }
        );
    }

    private async Task<bool> TryPublishAsync(string stream, long afterVersion, CancellationToken cancel)
    {
        // Asked for late: Marten builds its subscriptions before the store that they read from exists.
        var (store, bus) = (services.GetRequiredService<EventStore>(), services.GetRequiredService<IBus>());
        var sending = false;
        try
        {
            await foreach (
                var message in owned
                    .Single(known => known.Kind == StreamKinds.KindOf(stream))
                    .PublicationsAsync(store, StreamKinds.PlantOf(stream), afterVersion, cancel)
            )
            {
                using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancel);
                deadline.CancelAfter(ConfirmWithin);
                sending = true;
                await bus.Publish(message, message.GetType(), deadline.Token);
                sending = false;
            }

            return true;
        }
        catch (Exception fault) when (!cancel.IsCancellationRequested)
        {
            // An outage is waited out. A stream that cannot be read is passed over, so that it stalls no other plant.
            logger.LogFailure(
                sending ? new NotReadyException($"The broker took no message. {fault.Message}") : fault,
                $"Publishing {stream}"
            );
            return !sending && !Problems.IsOutage(fault);
        }
    }
}
