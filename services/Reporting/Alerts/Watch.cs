using Ostwald.Contracts.Streams;
using Ostwald.Crediting;
using Ostwald.Plants.Record;
using Ostwald.Quality.Record;
using Ostwald.Reports.Alerts;
using Ostwald.ServiceDefaults.Feeds;
using Ostwald.ServiceDefaults.Hosting;

namespace Ostwald.Reporting.Alerts;

/// <summary>Checks a plant when its result has changed, and otherwise now and then, since data grows stale and tests fall due by themselves.</summary>
internal sealed class Watch(AlertBook book, Copies copies, Peers peers, TimeProvider time, ILogger<Watch> logger)
    : BackgroundService
{
    private static readonly TimeSpan Round = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan Recheck = TimeSpan.FromMinutes(30);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(Round, time);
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
            if (
                checks.GetValueOrDefault(plant) is not { } last
                || last.ResultHash != head.Hash
                || time.GetUtcNow() - last.Time > Recheck
            )
            {
                await logger.TryAsync($"Checking {plant} for alerts", () => CheckAsync(plant, cancel), cancel);
            }
        }
    }

    // Only an open campaign makes a figure provisional, so a plant without one needs no reading of its hours.
    private async Task CheckAsync(string plant, CancellationToken cancel)
    {
        var (result, position, _) = await copies.ReadAsync(Feed.Result, plant, cancel);
        var inputs =
            result?.Campaigns.Any(campaign => campaign.Provisional) == true ? await InputsAsync(plant, cancel) : null;
        await book.RecordAsync(
            position,
            inputs is null ? null : AlertRules.LatestHourEnd(inputs),
            inputs is null ? [] : AlertRules.Of(inputs, time.GetUtcNow()),
            cancel
        );
    }

    private async Task<PlantInputs> InputsAsync(string plant, CancellationToken cancel) =>
        new(
            (await copies.ReadCurrentAsync(Feed.Plant, plant, cancel)).State!,
            (await copies.ReadCurrentAsync(Feed.Hours, plant, cancel)).State,
            QualityRecord.Stream.Fold(
                await peers
                    .EventsAsync(StreamKinds.Name(StreamKinds.Quality, plant), long.MaxValue, cancel)
                    .ToListAsync(cancel)
            )
        );
}
