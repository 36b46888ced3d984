using System.Collections.Concurrent;
using MassTransit;
using Ostwald.ServiceDefaults.Http;

namespace Ostwald.ServiceDefaults.Feeds;

/// <summary>Publishes a message, and never waits for long. Nothing else may call <c>IBus.Publish</c>.</summary>
public sealed class BrokerSender(IBus bus, TimeProvider time)
{
    private static readonly TimeSpan ConfirmWithin = TimeSpan.FromSeconds(10);

    // Longer than the time from one failed attempt to the next.
    private static readonly TimeSpan FailureCountsFor = TimeSpan.FromSeconds(30);

    // Each type of message that the broker has ever taken, with the timestamp of its last send if that one failed.
    private readonly ConcurrentDictionary<Type, long?> failedAtByType = new();

    /// <summary>Whether a type of message that the broker once took is being sent in vain.</summary>
    internal bool IsStalled =>
        failedAtByType.Values.Any(failedAt => failedAt is { } at && time.GetElapsedTime(at) < FailureCountsFor);

    /// <summary>Returns when the broker has confirmed the message.</summary>
    /// <exception cref="NotReadyException">It has not in time. The message may still arrive.</exception>
    public async Task SendAsync(object message, CancellationToken cancel)
    {
        var type = message.GetType();
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        deadline.CancelAfter(ConfirmWithin);
        try
        {
            // Publish can ignore its token for good. After a reconnection each type of message declares its exchange,
            // in turn, on one channel. If that channel is lost, RabbitMQ.Client disposes the semaphore on which they
            // wait, and a disposed SemaphoreSlim neither wakes nor cancels its waiters.
            // A new call usually gets a new channel. When it does not, BusWatch ends the process.
            await bus.Publish(message, type, deadline.Token).WaitAsync(deadline.Token);
            failedAtByType[type] = null;
        }
        catch (Exception fault) when (!cancel.IsCancellationRequested)
        {
            if (failedAtByType.ContainsKey(type))
            {
                failedAtByType[type] = time.GetTimestamp();
            }

            var cause = deadline.IsCancellationRequested
                ? $"It confirmed none in {ConfirmWithin.TotalSeconds} seconds."
                : fault.Message;
            throw new NotReadyException($"The broker took no message. {cause}");
        }
    }
}
