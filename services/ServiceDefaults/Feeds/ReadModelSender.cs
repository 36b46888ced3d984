using System.Threading.Channels;
using Ostwald.Contracts.Messages;
using Ostwald.ServiceDefaults.Hosting;

namespace Ostwald.ServiceDefaults.Feeds;

/// <summary>
/// Puts new read models on the bus, without holding up whoever made them. One that cannot be sent is let go: its
/// readers' sweep fetches it.
/// </summary>
public sealed class ReadModelSender(BrokerSender sender, ILogger<ReadModelSender> logger) : BackgroundService
{
    private const int MaxWaiting = 2048;
    private const int AtOnce = 8;

    private readonly Channel<IPublication> waiting = Channel.CreateBounded<IPublication>(
        new BoundedChannelOptions(MaxWaiting) { FullMode = BoundedChannelFullMode.DropOldest }
    );

    public void Send(IPublication readModel) => waiting.Writer.TryWrite(readModel);

    protected override Task ExecuteAsync(CancellationToken stoppingToken) =>
        Task.WhenAll(Enumerable.Range(0, AtOnce).Select(_ => SendAllAsync(stoppingToken)));

    private async Task SendAllAsync(CancellationToken stopping)
    {
        await foreach (var readModel in waiting.Reader.ReadAllAsync(stopping))
        {
            await logger.TryAsync(
                $"Publishing {readModel.Position.Stream}",
                () => sender.SendAsync(readModel, stopping),
                stopping
            );
        }
    }
}
