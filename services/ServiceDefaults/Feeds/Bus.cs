using MassTransit;
using Ostwald.Contracts.Json;
using Ostwald.Contracts.Messages;
using Ostwald.Contracts.Operating;
using Ostwald.ServiceDefaults.Hosting;

namespace Ostwald.ServiceDefaults.Feeds;

/// <summary>
/// All use of MassTransit lies in this folder, so that it can be replaced when version 8's support ends.
/// </summary>
public static class Bus
{
    private const int DeliveryLimit = 20;

    public static string QueueOf(Service service) => $"ostwald-{service}".ToLowerInvariant();

    /// <summary>Connects to the broker, and keeps a copy of each of <paramref name="feeds"/>.</summary>
    public static void Follow(this WebApplicationBuilder builder, Service service, params IFeed[] feeds)
    {
        var broker = Uri.TryCreate(
            builder.Configuration.Required("ConnectionStrings:Broker"),
            UriKind.Absolute,
            out var address
        )
            ? address
            : throw new SettingException("ConnectionStrings:Broker", "is not an amqp:// URL.");
        builder
            .Services.AddSingleton<IReadOnlyList<IFeed>>(feeds)
            .AddSingleton<Copies>()
            .AddSingleton<Recalculations>()
            .AddSingleton<Sweep>();
        builder
            .Services.AddHostedService(services => services.GetRequiredService<Sweep>())
            .AddHostedService(services => services.GetRequiredService<Recalculations>());
        builder
            .Services.AddSingleton(new DeadLetters(broker, feeds.Length > 0 ? QueueOf(service) : null))
            .AddSingleton(services => ActivatorUtilities.CreateInstance<StatusCheck>(services, service));
        if (Telemetry.IsExported(builder.Configuration))
        {
            builder.Services.AddHostedService<Gauges>();
        }

        builder.Services.Configure<MassTransitHostOptions>(host => host.StopTimeout = TimeSpan.FromSeconds(10));
        builder.Services.AddMassTransit(bus =>
        {
            bus.DisableUsageTelemetry();
            Array.ForEach(feeds, feed => feed.AddConsumer(bus));
            bus.UsingRabbitMq(
                (context, rabbit) =>
                {
                    rabbit.Host(broker, host => host.Heartbeat(10));
                    rabbit.ConfigureJsonSerializerOptions(OstwaldJson.Configure);
                    rabbit.Publish<IPublication>(topology => topology.Exclude = true);
                    if (feeds.Length > 0)
                    {
                        rabbit.ReceiveEndpoint(QueueOf(service), queue =>
                        {
                            queue.SetQuorumQueue();
                            queue.SetQueueArgument("x-delivery-limit", DeliveryLimit);
                            (queue.PrefetchCount, queue.ConcurrentMessageLimit, queue.PublishFaults) = (16, 4, false);
                            queue.ConfigureConsumers(context);
                        });
                    }
                }
            );
        });
    }
}
