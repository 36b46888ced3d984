using Npgsql;
using Ostwald.Contracts.Operating;
using Ostwald.ServiceDefaults.Calculating;
using Ostwald.ServiceDefaults.Hosting;
using Ostwald.ServiceDefaults.Http;
using Ostwald.ServiceDefaults.Store;

namespace Ostwald.ServiceDefaults.Feeds;

/// <summary>Measures how far behind a service is, for <c>ostwald status</c> and the metrics alike.</summary>
internal sealed class StatusCheck(
    Service service,
    IReadOnlyList<IFollowedFeed> feeds,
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
        var comparisons = await CompareAsync(cancel);
        var deadLetterCount = await deadLetters.CountAsync(cancel);
        var diverged = (comparisons ?? []).SelectMany(comparison => comparison.Diverged).Union(sweep.Diverged);
        return new ServiceStatus($"{service}", Reachable: true)
        {
            BrokerConnected = deadLetterCount is not null,
            DeadLetters = deadLetterCount,
            DaemonLag = await UnpublishedAsync(cancel),
            ConsumerLag = comparisons?.SelectMany(comparison => comparison.Behind).Sum(lag => lag.Versions),
            RecalculationsWaiting = recalculations.Waiting,
            Diverged = [.. diverged.Order(StringComparer.Ordinal)],
        };
    }

    // Null while an owner is down, which is that service's fault and not this one's.
    private async Task<CopyComparison[]?> CompareAsync(CancellationToken cancel)
    {
        try
        {
            return await Task.WhenAll(
                feeds.Select(followed => CopyComparison.OfAsync(followed.Feed, copies, peers, cancel))
            );
        }
        catch (Exception fault) when (Problems.IsOutage(fault))
        {
            return null;
        }
    }

    private async Task<long> UnpublishedAsync(CancellationToken cancel)
    {
        // Opened in any case, so that a service without events also fails this check when its database is down.
        await using var connection = await source.OpenConnectionAsync(cancel);
        if (store is null)
        {
            return 0;
        }

        var unpublished = await PublisherWatch.UnpublishedAsync(connection, cancel);
        return unpublished.Count;
    }
}
