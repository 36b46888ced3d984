using Ostwald.LocalSystem.Processes;
using Ostwald.LocalSystem.Servers;
using RabbitMQ.Client;
using RabbitMQ.Client.Exceptions;

namespace Ostwald.Faults.Injecting;

/// <summary>Faults in what a service's queue delivers. If the broker is down, the fault waits for it.</summary>
internal sealed class MessageFaults(Queues queues, string plant, Tally tally)
{
    private const int TimeoutSeconds = 300;

    private static readonly TimeSpan RetryDelay = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan MinHoldingTime = TimeSpan.FromSeconds(2);

    public Task InjectAsync(Fault fault, CancellationToken cancel) =>
        Programs.UntilAsync(
            () => TryInjectAsync(fault, cancel),
            () => $"the queue {fault.Target}.",
            cancel,
            TimeoutSeconds
        );

    private async Task<bool> TryInjectAsync(Fault fault, CancellationToken cancel)
    {
        try
        {
            if (fault.Kind == FaultKind.BadMessage)
            {
                await SendBadMessageAsync(fault.Target, cancel);
            }
            else
            {
                await queues.OnChannelAsync(channel => ReorderAsync(channel, fault, cancel), cancel);
            }

            return true;
        }
        catch (Exception refusal) when (refusal is RabbitMQClientException or IOException or OperationCanceledException)
        {
            await Task.Delay(RetryDelay, cancel);
            return false;
        }
    }

    // A message of a type that the service consumes, with nothing in it but a stream's name.
    private Task SendBadMessageAsync(string queue, CancellationToken cancel)
    {
        var type = queue == Queues.Of("Reporting") ? "ResultPublished" : "HoursPublished";
        return queues.SendAsync(queue, type, new { position = $"readings/{plant}" }, cancel);
    }

    // Holds the queue's messages back, and then delivers them newest first, and once more oldest first.
    private async Task ReorderAsync(IChannel channel, Fault fault, CancellationToken cancel)
    {
        // MassTransit feeds each queue from an exchange of the same name.
        var queue = fault.Target;
        var exchange = fault.Target;
        var holdingQueue = (await channel.QueueDeclareAsync(cancellationToken: cancel)).QueueName;
        await DivertAsync(from: queue, to: holdingQueue);
        await Task.Delay(fault.Duration + MinHoldingTime, cancel);
        await DivertAsync(from: holdingQueue, to: queue);

        var held = new List<(BasicProperties Properties, byte[] Body)>();
        while (await channel.BasicGetAsync(holdingQueue, autoAck: true, cancel) is { } message)
        {
            held.Add((new BasicProperties(message.BasicProperties), message.Body.ToArray()));
        }

        foreach (var (properties, body) in Enumerable.Reverse(held).Concat(held))
        {
            await channel.BasicPublishAsync("", queue, mandatory: true, properties, body, cancel);
        }

        tally.Count("messages reordered and repeated", held.Count);

        async Task DivertAsync(string from, string to)
        {
            await channel.QueueBindAsync(to, exchange, "", cancellationToken: cancel);
            await channel.QueueUnbindAsync(from, exchange, "", cancellationToken: cancel);
        }
    }
}
