using System.Text.Json;
using RabbitMQ.Client;

namespace Ostwald.LocalSystem.Servers;

/// <summary>The services' queues, for tests and faults to reach behind their backs.</summary>
public sealed class Queues(string broker)
{
    /// <summary>Acquisition follows nothing, and has none.</summary>
    public static IReadOnlyList<string> All { get; } = [.. Installation.Services.Except(["Acquisition"]).Select(Of)];

    public static string Of(string service) => $"ostwald-{service}".ToLowerInvariant();

    public async Task OnChannelAsync(Func<IChannel, Task> use, CancellationToken cancel)
    {
        await using var connection = await new ConnectionFactory
        {
            Uri = new Uri(broker),
            AutomaticRecoveryEnabled = false,
        }.CreateConnectionAsync(cancel);
        await using var channel = await connection.CreateChannelAsync(
            new CreateChannelOptions(publisherConfirmationsEnabled: true, publisherConfirmationTrackingEnabled: true),
            cancel
        );
        await use(channel);
    }

    /// <summary>In MassTransit's envelope.</summary>
    public Task SendAsync(string queue, string type, object message, CancellationToken cancel) =>
        OnChannelAsync(
            channel =>
                channel
                    .BasicPublishAsync(
                        "",
                        queue,
                        mandatory: true,
                        new BasicProperties { ContentType = "application/vnd.masstransit+json" },
                        JsonSerializer.SerializeToUtf8Bytes(
                            new { messageType = new[] { $"urn:message:Ostwald.Contracts.Messages:{type}" }, message }
                        ),
                        cancel
                    )
                    .AsTask(),
            cancel
        );
}
