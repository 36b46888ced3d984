using Npgsql;
using Ostwald.ServiceDefaults.Hosting;

namespace Ostwald.Acquisition.Live;

/// <summary>Moves an hour into the record when its logger fell silent before the end of it.</summary>
internal sealed class CloseEndedHours(
    NpgsqlDataSource source,
    LiveIntake intake,
    TimeProvider time,
    ILogger<CloseEndedHours> logger
) : BackgroundService
{
    // Long enough for a logger that sends every 10 seconds to close the hour itself.
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(15);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(Grace, time);
        while (await timer.WaitForNextTickAsync(stoppingToken))
        {
            await CloseAsync(time.GetUtcNow() - Grace, stoppingToken);
        }
    }

    private async Task CloseAsync(DateTimeOffset endedBy, CancellationToken cancel)
    {
        var plants = new List<string>();
        async Task FindPlantsAsync()
        {
            await using var connection = await source.OpenConnectionAsync(cancel);
            plants = await Inbox.PlantsWaitingAsync(connection, endedBy, cancel);
        }

        await logger.TryAsync("Looking for ended hours", FindPlantsAsync, cancel);
        foreach (var plant in plants)
        {
            await logger.TryAsync(
                $"Closing the hours of {plant}",
                () => intake.CloseAsync(plant, endedBy, cancel),
                cancel
            );
        }
    }
}
