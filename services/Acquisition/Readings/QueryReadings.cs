using System.Runtime.CompilerServices;
using Npgsql;
using Ostwald.Acquisition.Live;
using Ostwald.Contracts.Json;
using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Readings;
using Ostwald.Contracts.Refusals;
using Ostwald.Plants.Time;
using Ostwald.Readings.Blocks;
using Ostwald.Readings.Hours;
using Ostwald.Readings.Mappings;
using Ostwald.Readings.Record;
using Ostwald.ServiceDefaults.Access;
using Ostwald.ServiceDefaults.Http;
using Ostwald.ServiceDefaults.Store;

namespace Ostwald.Acquisition.Readings;

/// <summary>Readings for a range of time, from the record and from the hours that are still running.</summary>
internal static class QueryReadings
{
    private const int MaxRows = 50_000;
    private const int HourSeconds = 3600;
    private const int LongestDaySeconds = 26 * HourSeconds;

    public static void Map(WebApplication app) =>
        app.MapGet($"{Routes.Plant}/readings", QueryAsync)
            .For(
                Permission.Read,
                "getReadings",
                "Values that start in [from, to), before calibration. "
                    + "'resolution' is raw (as logged), minute, hour or day. Past 'limit' rows, ask again from 'next'."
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
        var record = await store.ReadPlantAsync(id, cancel);
        var mapping = record.MappingOf(id);
        var clock = PlantClock.For(mapping.TimeZone);
        BadInputException.Unless(limit is > 0 and <= MaxRows, "limit", $"Ask for 1 to {MaxRows:N0} rows.");
        var step = ResolutionNamed(resolution);
        var start = from is null ? DateTimeOffset.MinValue : clock.Resolve(PlantTime.Parse(from), "from");
        var end = to is null ? DateTimeOffset.MaxValue : clock.Resolve(PlantTime.Parse(to), "to");
        BadInputException.Unless(start <= end, "to", "The range must not end before it starts.");

        var series = new SeriesRows(mapping, record.Invalidations);
        await using var connection = await source.OpenConnectionAsync(cancel);
        var stored = new StoredHours(connection, id, record);
        var running = await RunningHoursAsync(new Inbox(connection, id), stored, clock, cancel);
        var hasGrid = mapping.HasPoints() && step != Resolution.Raw;
        var withMeans = hasGrid ? record.Readings.Hours.Select(hour => hour.StartUnixSeconds) : record.Blocks.Keys;
        var hours = HoursAround(withMeans.Union(running.Keys), start, end, step);
        IAsyncEnumerable<SeriesRow> rows;
        if (step is Resolution.Hour or Resolution.Day)
        {
            var unrecorded = hasGrid
                ? await stored
                    .GriddedAsync(running.Keys.Order(), running, cancel)
                    .ToDictionaryAsync(block => block.HourStartUnixSeconds, cancellationToken: cancel)
                : running;
            rows = series.OfMeans(MeansOf(hours, unrecorded, record), step).ToAsyncEnumerable();
        }
        else
        {
            var blocks = hasGrid
                ? stored.GriddedAsync(hours, running, cancel)
                : BlocksOf(hours, running, stored, cancel);
            rows = blocks.SelectMany(block => series.OfBlock(block, step));
        }

        // One row more than the limit tells where the next page starts.
        var page = await rows.Where(row => row.Time >= start && row.Time < end).Take(limit + 1).ToListAsync(cancel);
        var next = page.ElementAtOrDefault(limit)?.Time;
        return new ReadingSeries(step, series.UnitsAt(step), [.. page.Take(limit)], next);
    }

    private static Resolution ResolutionNamed(string name)
    {
        foreach (var resolution in Enum.GetValues<Resolution>())
        {
            if (OstwaldJson.NameOf(resolution) == name)
            {
                return resolution;
            }
        }

        throw BadInputException.At("resolution", "Use raw, minute, hour or day.");
    }

    /// <summary>The hours that have batches in the inbox, each merged with what the record has of it.</summary>
    public static async Task<Dictionary<long, ReadingBlock>> RunningHoursAsync(
        Inbox inbox,
        StoredHours stored,
        PlantClock clock,
        CancellationToken cancel
    )
    {
        var waiting = await inbox.WaitingAsync(DateTimeOffset.MaxValue, cancel);
        var running = new Dictionary<long, ReadingBlock>();
        foreach (var hour in waiting.GroupBy(batch => batch.Block.HourStartUnixSeconds))
        {
            var blocks = await stored.ReadAsync([hour.Key], cancel).ToListAsync(cancel);
            blocks.AddRange(hour.Select(batch => batch.Block));
            running[hour.Key] = BlockMerge.Merge(blocks.ConvertAll(block => new BlockPart(block)), clock).Block;
        }

        return running;
    }

    // With a margin of an hour or a day either side, so that every row that starts in the range is whole.
    private static IEnumerable<long> HoursAround(
        IEnumerable<long> hours,
        DateTimeOffset start,
        DateTimeOffset end,
        Resolution step
    )
    {
        var marginSeconds = step == Resolution.Day ? LongestDaySeconds : HourSeconds;
        var after = start.ToUnixTimeSeconds() - marginSeconds;
        var before = end.ToUnixTimeSeconds() + marginSeconds;
        return hours.Where(hour => hour > after && hour < before).Order();
    }

    private static IEnumerable<HourlyMeans> MeansOf(
        IEnumerable<long> hours,
        Dictionary<long, ReadingBlock> running,
        ReadingsRecord record
    )
    {
        var averager = new HourlyAverager(record.Mapping!, record.Invalidations);
        return hours.Select(hour =>
            running.TryGetValue(hour, out var block) ? averager.Average(block) : record.Readings.Hours.Find(hour)!
        );
    }

    // An hour is read only when it is asked for, so that a full page stops the reading.
    public static async IAsyncEnumerable<ReadingBlock> BlocksOf(
        IEnumerable<long> hours,
        Dictionary<long, ReadingBlock> running,
        StoredHours stored,
        [EnumeratorCancellation] CancellationToken cancel
    )
    {
        foreach (var hour in hours)
        {
            if (running.TryGetValue(hour, out var merged))
            {
                yield return merged;
                continue;
            }

            await foreach (var block in stored.ReadAsync([hour], cancel))
            {
                yield return block;
            }
        }
    }
}
