using Npgsql;
using Ostwald.ServiceDefaults.Hosting;
using Ostwald.ServiceDefaults.Store;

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
            var (endedBy, plants) = (time.GetUtcNow() - Grace, new List<string>());
            await logger.TryAsync(
                "Looking for ended hours",
                async () =>
                {
                    await using var connection = await source.OpenConnectionAsync(stoppingToken);
                    plants = await connection
                        .QueryAsync(
                            "select distinct plant from inbox where hour <= $1",
                            row => row.GetString(0),
                            stoppingToken,
                            endedBy.ToUnixTimeSeconds() - 3600
                        )
                        .ToListAsync(stoppingToken);
                },
                stoppingToken
            );
            foreach (var plant in plants)
            {
                await logger.TryAsync(
                    $"Closing the hours of {plant}",
                    () => intake.CloseAsync(plant, endedBy, stoppingToken),
                    stoppingToken
                );
            }
        }
    }
}
