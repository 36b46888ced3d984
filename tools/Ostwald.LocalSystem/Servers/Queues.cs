using System.Text.Json;
using RabbitMQ.Client;

namespace Ostwald.LocalSystem.Servers;

/// <summary>Direct access to the services' queues, for tests and injected faults.</summary>
public sealed class Queues(string broker)
{
    /// <summary>Acquisition consumes no messages, so it has no queue.</summary>
    public static IReadOnlyList<string> All { get; } = [.. Installation.Services.Except(["Acquisition"]).Select(Of)];

    public static string Of(string service) => $"ostwald-{service}".ToLowerInvariant();

    public async Task OnChannelAsync(Func<IChannel, Task> use, CancellationToken cancel)
    {
        var factory = new ConnectionFactory { Uri = new Uri(broker), AutomaticRecoveryEnabled = false };
        var confirming = new CreateChannelOptions(
            publisherConfirmationsEnabled: true,
            publisherConfirmationTrackingEnabled: true
        );
        await using var connection = await factory.CreateConnectionAsync(cancel);
        await using var channel = await connection.CreateChannelAsync(confirming, cancel);
        await use(channel);
    }

    /// <summary>Sends a message in MassTransit's envelope.</summary>
    public Task SendAsync(string queue, string type, object message, CancellationToken cancel)
    {
        var envelope = new { messageType = new[] { $"urn:message:Ostwald.Contracts.Messages:{type}" }, message };
        var body = JsonSerializer.SerializeToUtf8Bytes(envelope);
        var properties = new BasicProperties { ContentType = "application/vnd.masstransit+json" };
        return OnChannelAsync(
            async channel => await channel.BasicPublishAsync("", queue, mandatory: true, properties, body, cancel),
            cancel
        );
    }
}
