using Npgsql;
using Ostwald.Acquisition.Live;
using Ostwald.Contracts.Json;
using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Readings;
using Ostwald.Contracts.Refusals;
using Ostwald.Plants.Time;
using Ostwald.Readings.Blocks;
using Ostwald.Readings.Hours;
using Ostwald.Readings.Record;
using Ostwald.ServiceDefaults.Access;
using Ostwald.ServiceDefaults.Http;
using Ostwald.ServiceDefaults.Store;

namespace Ostwald.Acquisition.Readings;

internal static class QueryReadings
{
    private const int MaxRows = 50_000;

    public static void Map(WebApplication app) =>
        app.MapGet($"{Routes.Plant}/readings", QueryAsync)
            .For(
                Permission.Read,
                "Values that start in [from, to), before calibration. 'resolution' is raw (as logged), minute, hour or day. Past 'limit' rows, ask again from 'next'."
            );

    private static async Task<ReadingSeries> QueryAsync(
        string id,
        EventStore store,
        NpgsqlDataSource source,
        CancellationToken cancel,
        string? from = null,
        string? to = null,
        string resolution = "hour",
        int limit = 10_000
    )
    {
        var record = (await store.ReadAsync(ReadingsRecord.Stream, id, cancel)).State;
        var mapping = record.MappingOf(id);
        var clock = PlantClock.For(mapping.TimeZone);
        BadInputException.Unless(limit is > 0 and <= MaxRows, "limit", $"Ask for 1 to {MaxRows:N0} rows.");
        var step = Enum.GetValues<Resolution>()
            .Cast<Resolution?>()
            .FirstOrDefault(known => OstwaldJson.NameOf(known!) == resolution)
            ?? throw BadInputException.At("resolution", "Use raw, minute, hour or day.");
        var (start, end) = (
            from is null ? DateTimeOffset.MinValue : clock.Resolve(PlantTime.Parse(from), "from"),
            to is null ? DateTimeOffset.MaxValue : clock.Resolve(PlantTime.Parse(to), "to")
        );
        BadInputException.Unless(start <= end, "to", "The range must not end before it starts.");

        // A day's margin either side, so that every row that starts in the range is whole.
        var margin = step == Resolution.Day ? 26 * 3600 : 3600;
        var series = new SeriesRows(mapping, record.Invalidations);
        await using var connection = await source.OpenConnectionAsync(cancel);
        var stored = new StoredHours(connection, id, record);
        var running = (await new Inbox(connection, id).WaitingAsync(DateTimeOffset.MaxValue, cancel)).ToLookup(
            batch => batch.Block.HourStartUnixSeconds,
            batch => new BlockPart(batch.Block)
        );
        var live = new Dictionary<long, ReadingBlock>();
        foreach (var hour in running)
        {
            live[hour.Key] = BlockMerge
                .Merge(
                    [
                        .. await stored
                            .ReadAsync([hour.Key], cancel)
                            .Select(block => new BlockPart(block))
                            .ToListAsync(cancel),
                        .. hour,
                    ],
                    clock
                )
                .Block;
        }

        var hours = record
            .Blocks.Keys.Union(live.Keys)
            .Where(hour => hour > start.ToUnixTimeSeconds() - margin && hour < end.ToUnixTimeSeconds() + margin)
            .Order();
        var averager = new HourlyAverager(mapping, record.Invalidations);
        var rows = step is Resolution.Hour or Resolution.Day
            ? series
                .OfMeans(
                    hours.Select(hour =>
                        live.TryGetValue(hour, out var block)
                            ? averager.Average(block)
                            : record.Readings.Hours.Find(hour)!
                    ),
                    step
                )
                .ToAsyncEnumerable()
            : hours
                .ToAsyncEnumerable()
                .SelectMany(hour =>
                    live.TryGetValue(hour, out var block)
                        ? new[] { block }.ToAsyncEnumerable()
                        : stored.ReadAsync([hour], cancel)
                )
                .SelectMany(block => series.OfBlock(block, step));
        var page = await rows.Where(row => row.Time >= start && row.Time < end).Take(limit + 1).ToListAsync(cancel);
        return new ReadingSeries(
            step,
            series.UnitsAt(step),
            [.. page.Take(limit)],
            page.ElementAtOrDefault(limit)?.Time
        );
    }
}
