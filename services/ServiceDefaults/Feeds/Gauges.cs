using System.Diagnostics.Metrics;
using Ostwald.Contracts.Operating;
using Ostwald.ServiceDefaults.Hosting;

namespace Ostwald.ServiceDefaults.Feeds;

/// <summary>
/// The metrics that deploy/monitoring rests on. One that cannot be measured is left out, and never shown at its last
/// value.
/// </summary>
internal sealed class Gauges(StatusCheck check, TimeProvider time, ILogger<Gauges> logger) : BackgroundService
{
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(15);

    private ServiceStatus? status;

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        Observe("ostwald.daemon.lag", "Events that are committed and not yet published.", now => now.DaemonLag);
        Observe("ostwald.consumer.lag", "Versions of other services' streams that have not been received.", now =>
            now.ConsumerLag
        );
        Observe("ostwald.recalculations.waiting", "Plants that wait for this replica to recalculate them.", now =>
            now.RecalculationsWaiting
        );
        Observe("ostwald.dead_letters", "Messages in the error queue.", now => now.DeadLetters);
        Observe("ostwald.diverged_streams", "Streams whose owner has lost what it published.", now =>
            now.Diverged.Count
        );
        Observe("ostwald.broker.connected", "1 while the broker is in use.", now => now.BrokerConnected ? 1 : 0);
        using var timer = new PeriodicTimer(Interval, time);
        do
        {
            if (!await logger.TryAsync("Measuring", () => MeasureAsync(stoppingToken), stoppingToken))
            {
                status = null;
            }
        } while (await timer.WaitForNextTickAsync(stoppingToken));
    }

    private void Observe(string name, string description, Func<ServiceStatus, long?> read) =>
        Telemetry.Meter.CreateObservableGauge<long>(
            name,
            () => status is { } now && read(now) is { } value ? [new Measurement<long>(value)] : [],
            description: description
        );

    private async Task MeasureAsync(CancellationToken cancel) => status = await check.RunAsync(cancel);
}
