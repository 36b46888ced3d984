using Ostwald.ServiceDefaults.Http;
using RabbitMQ.Client;
using RabbitMQ.Client.Exceptions;

namespace Ostwald.ServiceDefaults.Feeds;

/// <summary>
/// The messages that a service could not understand. MassTransit sets them aside and never looks at them again.
/// </summary>
internal sealed class DeadLetters(Uri broker, string? queue)
{
    private static readonly TimeSpan ConnectWithin = TimeSpan.FromSeconds(3);

    private readonly string[] errorQueues = queue is null ? [] : [$"{queue}_error", $"{queue}_skipped"];

    /// <summary>Null if the broker cannot be reached, or no replica is taking messages from it.</summary>
    public async Task<long?> CountAsync(CancellationToken cancel)
    {
        try
        {
            await using var connection = await ConnectAsync(cancel);
            var count = 0L;
            foreach (var name in errorQueues)
            {
                count += (await FindAsync(connection, name, cancel))?.MessageCount ?? 0;
            }

            return queue is null || await FindAsync(connection, queue, cancel) is { ConsumerCount: > 0 } ? count : null;
        }
        catch (Exception fault) when (fault is RabbitMQClientException || Problems.IsOutage(fault))
        {
            return null;
        }
    }

    /// <summary>
    /// Takes only as many as were there at the start, since one that fails again comes straight back.
    /// </summary>
    public async Task<long> EmptyAsync(bool discard, CancellationToken cancel)
    {
        await using var connection = await ConnectAsync(cancel);
        await using var channel = await connection.CreateChannelAsync(
            new CreateChannelOptions(publisherConfirmationsEnabled: true, publisherConfirmationTrackingEnabled: true),
            cancel
        );
        var taken = 0L;
        foreach (var name in errorQueues)
        {
            for (
                var left = (await FindAsync(connection, name, cancel))?.MessageCount ?? 0;
                left > 0 && await channel.BasicGetAsync(name, autoAck: false, cancel) is { } message;
                left--, taken++
            )
            {
                await (
                    discard
                        ? default
                        : channel.BasicPublishAsync(
                            "",
                            queue!,
                            mandatory: true,
                            new BasicProperties(message.BasicProperties),
                            message.Body,
                            cancel
                        )
                );
                await channel.BasicAckAsync(message.DeliveryTag, multiple: false, cancel);
            }
        }

        return taken;
    }

    // Asking for a queue that is not there closes the channel, so each question has its own.
    private static async Task<QueueDeclareOk?> FindAsync(IConnection connection, string name, CancellationToken cancel)
    {
        await using var channel = await connection.CreateChannelAsync(cancellationToken: cancel);
        try
        {
            return await channel.QueueDeclarePassiveAsync(name, cancel);
        }
        catch (OperationInterruptedException fault) when (fault.ShutdownReason?.ReplyCode == Constants.NotFound)
        {
            return null;
        }
    }

    private async Task<IConnection> ConnectAsync(CancellationToken cancel)
    {
        try
        {
            return await new ConnectionFactory
            {
                Uri = broker,
                AutomaticRecoveryEnabled = false,
                RequestedConnectionTimeout = ConnectWithin,
            }.CreateConnectionAsync(cancel);
        }
        catch (BrokerUnreachableException)
        {
            throw new NotReadyException("The broker cannot be reached.");
        }
    }
}
