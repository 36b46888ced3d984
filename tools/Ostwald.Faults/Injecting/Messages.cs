using Ostwald.LocalSystem.Processes;
using Ostwald.LocalSystem.Servers;
using RabbitMQ.Client;
using RabbitMQ.Client.Exceptions;

namespace Ostwald.Faults.Injecting;

/// <summary>Faults in what a service's queue delivers. One that meets a broker that is down waits for it.</summary>
internal sealed class Messages(Queues queues, string plant, Tally tally)
{
    public Task DisturbAsync(Fault fault, CancellationToken cancel) =>
        Programs.UntilAsync(
            async () =>
            {
                try
                {
                    await (
                        fault.Kind == FaultKind.BadMessage
                            ? SendBadAsync(fault.Target, cancel)
                            : queues.OnChannelAsync(channel => ReorderAsync(channel, fault, cancel), cancel)
                    );
                    return true;
                }
                catch (Exception refusal)
                    when (refusal is RabbitMQClientException or IOException or OperationCanceledException)
                {
                    await Task.Delay(500, cancel);
                    return false;
                }
            },
            () => $"the queue {fault.Target}.",
            cancel,
            seconds: 300
        );

    // A message of a kind that the service follows, with nothing in it but a stream's name.
    private Task SendBadAsync(string queue, CancellationToken cancel) =>
        queues.SendAsync(
            queue,
            queue == Queues.Of("Reporting") ? "ResultPublished" : "HoursPublished",
            new { position = $"readings/{plant}" },
            cancel
        );

    // Holds the queue's messages back in another, and then delivers them newest first, and once more oldest first.
    private async Task ReorderAsync(IChannel channel, Fault fault, CancellationToken cancel)
    {
        var (queue, holding) = (fault.Target, (await channel.QueueDeclareAsync(cancellationToken: cancel)).QueueName);
        await channel.QueueBindAsync(holding, queue, "", cancellationToken: cancel);
        await channel.QueueUnbindAsync(queue, queue, "", cancellationToken: cancel);
        await Task.Delay(fault.Lasts + TimeSpan.FromSeconds(2), cancel);
        await channel.QueueBindAsync(queue, queue, "", cancellationToken: cancel);
        await channel.QueueUnbindAsync(holding, queue, "", cancellationToken: cancel);
        var held = new List<(BasicProperties Properties, byte[] Body)>();
        while (await channel.BasicGetAsync(holding, autoAck: true, cancel) is { } message)
        {
            held.Add((new BasicProperties(message.BasicProperties), message.Body.ToArray()));
        }

        foreach (var (properties, body) in Enumerable.Reverse(held).Concat(held))
        {
            await channel.BasicPublishAsync("", queue, mandatory: true, properties, body, cancel);
        }

        tally.Count("messages reordered and repeated", held.Count);
    }
}
