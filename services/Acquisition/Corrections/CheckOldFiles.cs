using System.Threading.Channels;
using Npgsql;
using Ostwald.Acquisition.Readings;
using Ostwald.Contracts.Json;
using Ostwald.Contracts.Streams;
using Ostwald.Readings.Record;
using Ostwald.ServiceDefaults.Hosting;
using Ostwald.ServiceDefaults.Store;
using Ostwald.Tables.Files;

namespace Ostwald.Acquisition.Corrections;

/// <summary>
/// Tries today's reader on every file that an earlier version read, and records where the two disagree. That changes
/// no hour: it gives the plant a finding, until someone has the file read again or withdraws it.
/// </summary>
internal sealed class CheckOldFiles(
    EventStore store,
    NpgsqlDataSource source,
    TimeProvider time,
    ILogger<CheckOldFiles> logger
) : BackgroundService
{
    /// <summary>Only spares work. Without its rows, the files are checked again.</summary>
    public const string Schema = """
        create table if not exists checked_files (
            plant text, sha256 text, checked_under text, primary key (plant, sha256, checked_under));
        """;

    // During a rollout, a replica of the earlier release may store more such files.
    private static readonly TimeSpan Interval = TimeSpan.FromHours(1);
    private static readonly TimeSpan RetryAfter = TimeSpan.FromSeconds(30);

    private static readonly ReaderVersions Readers = ReaderVersions.Released;
    private readonly Channel<string> marked = System.Threading.Channels.Channel.CreateUnbounded<string>();

    /// <summary>A new mapping can change what either version makes of a file.</summary>
    public void Mark(string plant) => marked.Writer.TryWrite(plant);

    protected override Task ExecuteAsync(CancellationToken stoppingToken) =>
        Task.WhenAll(FindPlantsAsync(stoppingToken), CheckPlantsAsync(stoppingToken));

    private async Task FindPlantsAsync(CancellationToken stopping)
    {
        const string Select = """
            select distinct stream_id from mt_events
            where type in ('file_imported', 'production_logged') and data ->> 'sha256' is not null
              and coalesce((data ->> 'readerVersion')::int, 1) < $1
            """;
        async Task FindAsync()
        {
            await using var connection = await source.OpenConnectionAsync(stopping);
            await foreach (
                var stream in connection.QueryAsync(Select, row => row.GetString(0), stopping, Readers.Current.Number)
            )
            {
                Mark(StreamKinds.PlantOf(stream));
            }
        }

        while (true)
        {
            var found = await logger.TryAsync("Looking for files of an earlier reader", FindAsync, stopping);
            await Task.Delay(found ? Interval : RetryAfter, time, stopping);
        }
    }

    private async Task CheckPlantsAsync(CancellationToken stopping)
    {
        await foreach (var plant in marked.Reader.ReadAllAsync(stopping))
        {
            await logger.TryAsync($"Checking the files of {plant}", () => CheckAsync(plant, stopping), stopping);
        }
    }

    private async Task CheckAsync(string plant, CancellationToken cancel)
    {
        const string Select = "select sha256 from checked_files where plant = $1 and checked_under = $2";
        const string Insert = "insert into checked_files values ($1, $2, $3) on conflict do nothing";

        var record = await store.ReadPlantAsync(plant, cancel);
        var checkedUnder = $"{Readers.Current.Number} {Blobs.HashOf(OstwaldJson.Write(record.Mapping))}";
        await using var connection = await source.OpenConnectionAsync(cancel);
        var done = await connection
            .QueryAsync(Select, row => row.GetString(0), cancel, plant, checkedUnder)
            .ToListAsync(cancel);
        var comparison = new ReaderComparison(new Originals(connection, plant, Readers), record, time.GetUtcNow());
        foreach (var sha256 in comparison.OldFiles().Except(done))
        {
            if (await comparison.DoubtAsync(sha256, cancel) is { } doubt)
            {
                await store.WriteAsync(
                    ReadingsRecord.Stream,
                    plant,
                    Authorship.Rules,
                    now => IsStillDue(now, record, sha256) ? [doubt] : [],
                    cancel
                );
            }

            await connection.ExecuteAsync(Insert, cancel, plant, sha256, checkedUnder);
        }
    }

    // The file was read before the stream was locked, and another replica may have been quicker.
    private static bool IsStillDue(ReadingsRecord now, ReadingsRecord before, string sha256) =>
        OstwaldJson.Same(now.Mapping, before.Mapping)
        && ReaderComparison.IsOld(now, sha256)
        && !now.Readings.MisreadFiles.Exists(file => file.Sha256 == sha256);
}
