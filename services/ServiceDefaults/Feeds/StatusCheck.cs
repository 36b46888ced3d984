using Npgsql;
using Ostwald.Contracts.Operating;
using Ostwald.ServiceDefaults.Hosting;
using Ostwald.ServiceDefaults.Http;
using Ostwald.ServiceDefaults.Store;

namespace Ostwald.ServiceDefaults.Feeds;

/// <summary>Measures how far behind a service is, for <c>ostwald status</c> and the metrics alike.</summary>
internal sealed class StatusCheck(
    Service service,
    IReadOnlyList<IFeed> feeds,
    Copies copies,
    Peers peers,
    Sweep sweep,
    Recalculations recalculations,
    DeadLetters deadLetters,
    NpgsqlDataSource source,
    EventStore? store = null
)
{
    public async Task<ServiceStatus> RunAsync(CancellationToken cancel)
    {
        var (comparisons, dead) = (await CompareAsync(cancel), await deadLetters.CountAsync(cancel));
        return new ServiceStatus($"{service}", Reachable: true)
        {
            BrokerConnected = dead is not null,
            DeadLetters = dead,
            DaemonLag = await UnpublishedAsync(cancel),
            ConsumerLag = comparisons?.Sum(comparison => comparison.Behind.Sum(lag => lag.Versions)),
            RecalculationsWaiting = recalculations.Waiting,
            Diverged =
            [
                .. (comparisons ?? [])
                    .SelectMany(comparison => comparison.Diverged)
                    .Union(sweep.Diverged)
                    .Order(StringComparer.Ordinal),
            ],
        };
    }

    // An owner that is down is its own fault, and not this service's.
    private async Task<CopyComparison[]?> CompareAsync(CancellationToken cancel)
    {
        try
        {
            return await Task.WhenAll(feeds.Select(feed => CopyComparison.OfAsync(feed, copies, peers, cancel)));
        }
        catch (Exception fault) when (Problems.IsOutage(fault))
        {
            return null;
        }
    }

    private async Task<long> UnpublishedAsync(CancellationToken cancel)
    {
        await using var connection = await source.OpenConnectionAsync(cancel);
        return store is null ? 0 : (await PublisherWatch.UnpublishedAsync(connection, cancel)).Count;
    }
}
