using Ostwald.Contracts.Json;
using Ostwald.Contracts.Streams;
using Ostwald.Plants.Record;
using Ostwald.Reports.Alerts;
using Ostwald.ServiceDefaults.Feeds;
using Ostwald.ServiceDefaults.Hosting;

namespace Ostwald.Reporting.Alerts;

/// <summary>
/// Checks a plant when its published figures have changed, and otherwise now and then, since data grows stale and tests
/// fall due by themselves.
/// </summary>
internal sealed class Watch(
    AlertBook book,
    AlertSettingsBook plants,
    Copies copies,
    TimeProvider time,
    ILogger<Watch> logger
) : BackgroundService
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
        foreach (var head in await copies.HeadsAsync(Feed.Figures, cancel))
        {
            var plant = StreamKinds.PlantOf(head.Stream);
            if (NeedsCheck(checks.GetValueOrDefault(plant), head))
            {
                await logger.TryAsync($"Checking {plant} for alerts", () => CheckAsync(plant, cancel), cancel);
            }
        }
    }

    private bool NeedsCheck(PlantCheck? last, Position figures) =>
        last is null || last.ResultHash != figures.Hash || time.GetUtcNow() - last.Time > RecheckInterval;

    private async Task CheckAsync(string plant, CancellationToken cancel)
    {
        var figures = await copies.ReadAsync(Feed.Figures, plant, cancel);
        if (figures.State is null)
        {
            return;
        }

        var settings = await plants.ReadAsync(plant, cancel);
        var conditions = AlertRules.Of(figures.State.Watch, time.GetUtcNow(), settings);
        await book.RecordAsync(figures.Position, conditions, isMailed: settings.Recipients.Count > 0, cancel);

        // A change during the check would otherwise wait for the next one.
        if (!OstwaldJson.Same(settings, await plants.ReadAsync(plant, cancel)))
        {
            await CheckAsync(plant, cancel);
        }
    }
}
