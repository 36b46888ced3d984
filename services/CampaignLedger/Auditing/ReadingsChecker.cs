using System.Threading.Channels;
using Ostwald.Contracts.Results;
using Ostwald.Contracts.Streams;
using Ostwald.ServiceDefaults.Hosting;

namespace Ostwald.CampaignLedger.Auditing;

/// <summary>
/// Brings a plant's <see cref="CheckedReadings"/> up to a recorded result, without holding up whoever asks. A request
/// that is lost only makes the next replay slower, and that replay asks again.
/// </summary>
internal sealed class ReadingsChecker(CheckedReadings checkedReadings, ILogger<ReadingsChecker> logger)
    : BackgroundService
{
    private const int MaxWaiting = 1024;

    private readonly Channel<Position> waiting = Channel.CreateBounded<Position>(
        new BoundedChannelOptions(MaxWaiting) { FullMode = BoundedChannelFullMode.DropOldest }
    );

    public void CheckUpTo(PlantResult recorded)
    {
        var readings = recorded.Inputs!.Of(StreamKinds.Readings);
        if (readings.Version >= CheckedReadings.EventsPerCheckpoint)
        {
            waiting.Writer.TryWrite(readings);
        }
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        await foreach (var to in waiting.Reader.ReadAllAsync(stoppingToken))
        {
            await logger.TryAsync(
                $"Checking {to}",
                () => checkedReadings.ExtendAsync(to, stoppingToken),
                stoppingToken
            );
        }
    }
}
