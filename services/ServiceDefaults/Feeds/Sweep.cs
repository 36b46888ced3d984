using Npgsql;
using Ostwald.Contracts.Streams;
using Ostwald.ServiceDefaults.Hosting;
using Ostwald.ServiceDefaults.Store;

namespace Ostwald.ServiceDefaults.Feeds;

/// <summary>
/// Compares every copy with its owner's head, at start and every few seconds. The bus makes results quick; this makes
/// them certain.
/// </summary>
public sealed class Sweep(
    IReadOnlyList<IFeed> feeds,
    Copies copies,
    Peers peers,
    Recalculations recalculations,
    IServiceProvider services,
    IConfiguration settings,
    ILogger<Sweep> logger
) : BackgroundService
{
    private static readonly TimeSpan RetryAfter = TimeSpan.FromMilliseconds(500);

    private readonly System.Collections.Concurrent.ConcurrentDictionary<string, IReadOnlyList<string>> divergedByKind =
        new();

    /// <summary>
    /// As last found. It includes an owner that lost events and has since written past the copy, which only fetching
    /// shows.
    /// </summary>
    public IEnumerable<string> Diverged => divergedByKind.Values.SelectMany(streams => streams);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        var interval = TimeSpan.FromSeconds(settings.GetValue("Ostwald:SweepSeconds", 5.0));
        for (var failures = 0; !stoppingToken.IsCancellationRequested; )
        {
            var succeeded = true;
            foreach (var feed in feeds)
            {
                succeeded &= await TryAsync(
                    $"Comparing {feed.Kind} streams",
                    () => CompareAsync(feed, stoppingToken),
                    stoppingToken
                );
            }

            succeeded &= await TryAsync("Checking own streams", () => MarkOwnAsync(stoppingToken), stoppingToken);
            failures = succeeded ? 0 : failures + 1;
            await Task.Delay(failures is > 0 and <= 60 && RetryAfter < interval ? RetryAfter : interval, stoppingToken)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private async Task CompareAsync(IFeed feed, CancellationToken cancel)
    {
        var comparison = await CopyComparison.OfAsync(feed, copies, peers, cancel);
        var (held, diverged) = (comparison.Held, comparison.Diverged.ToList());
        foreach (var (stream, _) in comparison.Behind)
        {
            await TryAsync($"Fetching {stream}", () => FetchAsync(feed, stream, diverged, cancel), cancel);
        }

        foreach (var stream in diverged.Except(Diverged))
        {
            logger.Diverged(stream, held[stream].Version);
        }

        divergedByKind[feed.Kind] = diverged;
        recalculations.MarkUnseen(held.Values);
    }

    private async Task FetchAsync(IFeed feed, string stream, List<string> diverged, CancellationToken cancel)
    {
        try
        {
            await feed.CatchUpAsync(copies, StreamKinds.PlantOf(stream), cancel);
        }
        catch (DivergedException)
        {
            diverged.Add(stream);
        }
    }

    private async Task MarkOwnAsync(CancellationToken cancel)
    {
        foreach (
            var stream in services
                .GetService<IReadOnlyList<IOwnedStream>>()
                ?.Where(stream => stream.Kind is StreamKinds.Plant or StreamKinds.Quality or StreamKinds.Result)
                ?? []
        )
        {
            recalculations.MarkUnseen(
                await services.GetRequiredService<EventStore>().HeadsAsync(stream.Kind, null, cancel)
            );
        }
    }

    private Task<bool> TryAsync(string work, Func<Task> attempt, CancellationToken cancel) =>
        logger.TryAsync(
            work,
            async () =>
            {
                try
                {
                    await attempt();
                }
                catch (PostgresException fault)
                    when (fault.SqlState == PostgresErrorCodes.UndefinedTable
                        && services.GetService<EventStore>() is null
                    )
                {
                    // A service without events owns its database, and needs no migration to fill an empty one.
                    await CreateTableAsync(cancel);
                    await attempt();
                }
            },
            cancel
        );

    private async Task CreateTableAsync(CancellationToken cancel)
    {
        await using var connection = await services.GetRequiredService<NpgsqlDataSource>().OpenConnectionAsync(cancel);
        await connection.ExecuteAsync(
            $"select pg_advisory_xact_lock(hashtextextended('migration', 0)); create schema if not exists public; {Copies.Schema}",
            cancel
        );
    }
}
