using Marten.Events.Daemon.Coordination;
using Npgsql;
using Ostwald.ServiceDefaults.Hosting;
using Ostwald.ServiceDefaults.Store;

namespace Ostwald.ServiceDefaults.Feeds;

/// <summary>
/// When a cut connection moves the lead between replicas, both may record progress, and Marten then stops the
/// subscription for good while keeping the lead. So it is started again whenever events wait, none gets published, and
/// the publisher is not even trying.
/// </summary>
internal sealed class PublisherWatch(
    Publisher publisher,
    IProjectionCoordinator coordinator,
    NpgsqlDataSource source,
    ProcessRestart restart,
    TimeProvider time,
    ILogger<PublisherWatch> logger
) : BackgroundService
{
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan RestartWithin = TimeSpan.FromMinutes(2);

    private long? oldestWaiting;

    /// <summary>How many events are committed and not yet published, and the number of the oldest.</summary>
    public static async Task<(long Count, long? Oldest)> UnpublishedAsync(
        NpgsqlConnection connection,
        CancellationToken cancel
    )
    {
        const string Sql = """
            select count(*), min(seq_id)
            from mt_events
            where seq_id > (select coalesce(max(last_seq_id), 0) from mt_event_progression where name = 'publisher:All')
            """;
        return await connection
            .QueryAsync(Sql, row => (row.GetInt64(0), row.GetFieldValue<long?>(1)), cancel)
            .SingleAsync(cancel);
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(Interval, time);
        while (await timer.WaitForNextTickAsync(stoppingToken))
        {
            await logger.TryAsync("Watching the publisher", () => CheckAsync(stoppingToken), stoppingToken);
        }
    }

    private async Task CheckAsync(CancellationToken cancel)
    {
        var earlier = oldestWaiting;
        await using (var connection = await source.OpenConnectionAsync(cancel))
        {
            oldestWaiting = (await UnpublishedAsync(connection, cancel)).Oldest;
        }

        if (oldestWaiting is not null && oldestWaiting == earlier && !publisher.IsWorking)
        {
            logger.Postponed("Publishing", $"Event {oldestWaiting} has waited for {Interval.TotalSeconds} seconds.");
            oldestWaiting = null;
            await RestartInTimeAsync(cancel);
        }
    }

    private async Task RestartInTimeAsync(CancellationToken cancel)
    {
        var restarting = RestartSubscriptionAsync(cancel);
        try
        {
            await restarting.WaitAsync(RestartWithin, time, cancel);
        }
        catch (TimeoutException) when (!restarting.IsCompleted)
        {
            restart.Begin("The publisher is stuck, and cannot be stopped and started.");
        }
    }

    private async Task RestartSubscriptionAsync(CancellationToken cancel)
    {
        try
        {
            await coordinator.PauseAsync();
        }
        finally
        {
            if (!cancel.IsCancellationRequested)
            {
                await coordinator.ResumeAsync();
            }
        }
    }
}
