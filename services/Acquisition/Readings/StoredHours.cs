using System.Runtime.CompilerServices;
using Npgsql;
using Ostwald.Contracts.Json;
using Ostwald.Contracts.Readings;
using Ostwald.Plants.Time;
using Ostwald.Readings.Blocks;
using Ostwald.Readings.Hours;
using Ostwald.Readings.Mappings;
using Ostwald.Readings.Points;
using Ostwald.Readings.Record;
using Ostwald.ServiceDefaults.Store;

namespace Ostwald.Acquisition.Readings;

/// <summary>A plant's blocks of raw readings, read and written on one connection.</summary>
internal sealed class StoredHours(NpgsqlConnection connection, string plant, ReadingsRecord record)
{
    public const int HoursPerEvent = 744;

    // A day of 2-second readings is 3 MB once decoded.
    private const int HoursPerRead = 24;

    private readonly PlantClock clock = PlantClock.For(record.MappingOf(plant).TimeZone);

    /// <summary>How many stored values <see cref="MergeAsync"/> has changed.</summary>
    public long ReplacedValues { get; private set; }

    /// <summary>The raw readings of those of <paramref name="hours"/> that have any.</summary>
    public async IAsyncEnumerable<ReadingBlock> ReadAsync(
        IEnumerable<long> hours,
        [EnumeratorCancellation] CancellationToken cancel
    )
    {
        foreach (var some in hours.Where(record.Blocks.ContainsKey).Chunk(HoursPerRead))
        {
            var contents = await Blobs
                .PartsAsync(connection, plant, [.. some.Select(hour => record.Blocks[hour])], cancel)
                .ToDictionaryAsync(blob => blob.Sha256, blob => blob.Content, cancellationToken: cancel);
            foreach (var hour in some)
            {
                yield return BlockCodec.Decode(contents[record.Blocks[hour]]);
            }
        }
    }

    /// <summary>Joins sorted readings to those stored, and gives events for the hours that this changes.</summary>
    public async Task<List<HoursStored>> MergeAsync(HourSorter sorter, bool overrides, CancellationToken cancel)
    {
        var averager = new HourlyAverager(record.Mapping!, record.Invalidations);
        var events = new List<HoursStored>();
        foreach (var hours in sorter.HourStarts().Chunk(HoursPerEvent))
        {
            var changed = hours
                .Where(hour => !record.Blocks.ContainsKey(hour))
                .Select(hour => new ChangedHour(sorter.Means(hour), sorter.Encoded(hour)))
                .ToList();
            await foreach (var stored in ReadAsync(hours, cancel))
            {
                var incoming = sorter.Readings(stored.HourStartUnixSeconds) with { Overrides = overrides };
                var merged = BlockMerge.Merge([new BlockPart(stored), incoming], clock).Block;
                var (added, replaced) = BlockMerge.Difference(stored, merged);
                ReplacedValues += replaced;
                if (added + replaced > 0)
                {
                    changed.Add(new ChangedHour(averager.Average(merged), BlockCodec.Encode(merged)));
                }
            }

            if (changed.Count > 0)
            {
                var change = await StoreAsync(changed, cancel);
                events.Add(change);
            }
        }

        return await WithMeansOfPointsAsync(events, cancel);
    }

    /// <summary>Puts sorted readings in place of those stored, and gives events for the hours that differ.</summary>
    public async Task<List<HoursStored>> ReplaceAsync(HourSorter sorter, CancellationToken cancel)
    {
        var events = new List<HoursStored>();
        foreach (var hours in sorter.HourStarts().Chunk(HoursPerEvent))
        {
            var unchanged = await ReadAsync(hours, cancel)
                .Where(stored =>
                    BlockMerge.HaveSameReadings(stored, sorter.Readings(stored.HourStartUnixSeconds).Block)
                )
                .Select(stored => stored.HourStartUnixSeconds)
                .ToListAsync(cancel);
            var changed = hours
                .Except(unchanged)
                .Select(hour => new ChangedHour(sorter.Means(hour), sorter.Encoded(hour)))
                .ToList();
            if (changed.Count > 0)
            {
                events.Add(await StoreAsync(changed, cancel));
            }
        }

        return await WithMeansOfPointsAsync(events, cancel);
    }

    /// <summary>
    /// Gives events with the means of <paramref name="hours"/>, and of any others that their points bear on.
    /// </summary>
    public async Task<List<HoursStored>> AverageAsync(IEnumerable<long> hours, CancellationToken cancel)
    {
        var averager = new HourlyAverager(record.Mapping!, record.Invalidations);
        var blocks = record.Mapping!.HasPoints()
            ? GriddedAsync(GridOver([]).HoursAround(hours), running: [], cancel)
                .Where(block => block.Count > 0 || record.Readings.Hours.Find(block.HourStartUnixSeconds) is not null)
            : ReadAsync(hours.Order(), cancel);
        return await blocks
            .Select(averager.Average)
            .Where(means =>
                !record.Mapping!.HasPoints()
                || !OstwaldJson.Same(means, record.Readings.Hours.Find(means.StartUnixSeconds))
            )
            .Chunk(HoursPerEvent)
            .Select(means => new HoursStored([], [], HourBatch.Of(means)))
            .ToListAsync(cancel);
    }

    /// <summary>Each of <paramref name="hours"/>, which are in order, with its points turned into minutes.</summary>
    /// <param name="running">Blocks to take in place of the stored ones.</param>
    public async IAsyncEnumerable<ReadingBlock> GriddedAsync(
        IEnumerable<long> hours,
        Dictionary<long, ReadingBlock> running,
        [EnumeratorCancellation] CancellationToken cancel
    )
    {
        foreach (var some in hours.Chunk(HoursPerRead))
        {
            var near = new Dictionary<long, ReadingBlock>(running);
            var grid = GridOver(near);
            await foreach (var block in ReadAsync(grid.HoursAround(some), cancel))
            {
                near.TryAdd(block.HourStartUnixSeconds, block);
            }

            foreach (var hour in some)
            {
                yield return grid.Block(hour);
            }
        }
    }

    private PointGrid GridOver(Dictionary<long, ReadingBlock> blocks) =>
        new(record.Mapping!, record.Invalidations, blocks.GetValueOrDefault);

    // A point bears on the hours around its own, so their means are worked out once all the blocks are stored.
    private async Task<List<HoursStored>> WithMeansOfPointsAsync(List<HoursStored> events, CancellationToken cancel)
    {
        if (!record.Mapping!.HasPoints())
        {
            return events;
        }

        var blocks = events.ConvertAll(stored => stored with { Hours = HourBatch.Of([]) });
        var after = blocks.Aggregate(record, ReadingsRecord.Stream.Evolve);
        var changed = events.SelectMany(stored => stored.BlockHoursUnixSeconds);
        return [.. blocks, .. await new StoredHours(connection, plant, after).AverageAsync(changed, cancel)];
    }

    /// <summary>Stores the hours' blocks, and gives the event that names them.</summary>
    private async Task<HoursStored> StoreAsync(List<ChangedHour> changed, CancellationToken cancel)
    {
        changed.Sort((left, right) => left.Means.StartUnixSeconds.CompareTo(right.Means.StartUnixSeconds));
        var batch = HourBatch.Of(changed.ConvertAll(hour => hour.Means));
        var hashes = await Blobs.PutAsync(connection, plant, [.. changed.Select(hour => hour.EncodedBlock)], cancel);
        return new HoursStored(batch.StartsUnixSeconds, hashes, batch);
    }

    private readonly record struct ChangedHour(HourlyMeans Means, byte[] EncodedBlock);
}
