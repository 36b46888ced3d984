using Ostwald.Contracts.Streams;
using Ostwald.Crediting;
using Ostwald.Plants.Record;
using Ostwald.Quality.Record;
using Ostwald.Reports.Alerts;
using Ostwald.ServiceDefaults.Feeds;
using Ostwald.ServiceDefaults.Hosting;

namespace Ostwald.Reporting.Alerts;

/// <summary>
/// Checks a plant when its result has changed, and otherwise now and then, since data grows stale and tests fall due by
/// themselves.
/// </summary>
internal sealed class Watch(AlertBook book, Copies copies, Peers peers, TimeProvider time, ILogger<Watch> logger)
    : BackgroundService
{
    private static readonly TimeSpan PollInterval = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan RecheckInterval = TimeSpan.FromMinutes(30);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(PollInterval, time);
        while (await timer.WaitForNextTickAsync(stoppingToken))
        {
            await logger.TryAsync("Checking for alerts", () => CheckAllAsync(stoppingToken), stoppingToken);
        }
    }

    private async Task CheckAllAsync(CancellationToken cancel)
    {
        var checks = await book.ChecksAsync(cancel);
        foreach (var head in await copies.HeadsAsync(StreamKinds.Result, cancel))
        {
            var plant = StreamKinds.PlantOf(head.Stream);
            if (NeedsCheck(checks.GetValueOrDefault(plant), head))
            {
                await logger.TryAsync($"Checking {plant} for alerts", () => CheckAsync(plant, cancel), cancel);
            }
        }
    }

    private bool NeedsCheck(PlantCheck? last, Position result) =>
        last is null || last.ResultHash != result.Hash || time.GetUtcNow() - last.Time > RecheckInterval;

    private async Task CheckAsync(string plant, CancellationToken cancel)
    {
        var (result, position, _) = await copies.ReadAsync(Feed.Result, plant, cancel);

        // Only an open campaign makes a figure provisional. Without one there are no alerts, so the hours are not read.
        var hasOpenCampaign = result is not null && result.Campaigns.Any(campaign => campaign.Provisional);
        if (!hasOpenCampaign)
        {
            await book.RecordAsync(position, latestReading: null, conditions: [], cancel);
            return;
        }

        var inputs = await InputsAsync(plant, cancel);
        var conditions = AlertRules.Of(inputs, time.GetUtcNow());
        await book.RecordAsync(position, AlertRules.LatestHourEnd(inputs), conditions, cancel);
    }

    private async Task<PlantInputs> InputsAsync(string plant, CancellationToken cancel)
    {
        var settings = await copies.ReadCurrentAsync(Feed.Plant, plant, cancel);
        var hours = await copies.ReadCurrentAsync(Feed.Hours, plant, cancel);
        var qualityStream = StreamKinds.Name(StreamKinds.Quality, plant);
        var qualityEvents = await peers.EventsAsync(qualityStream, long.MaxValue, cancel).ToListAsync(cancel);
        return new PlantInputs(settings.State!, hours.State, QualityRecord.Stream.Fold(qualityEvents));
    }
}
