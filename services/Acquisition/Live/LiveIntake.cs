using Npgsql;
using Ostwald.Acquisition.Readings;
using Ostwald.Contracts.Readings;
using Ostwald.Contracts.Streams;
using Ostwald.Plants.Time;
using Ostwald.Readings.Blocks;
using Ostwald.Readings.Hours;
using Ostwald.Readings.Record;
using Ostwald.ServiceDefaults.Http;
using Ostwald.ServiceDefaults.Store;

namespace Ostwald.Acquisition.Live;

/// <summary>Takes live batches from REST, gRPC and MQTT alike. An hour enters the record with its last reading, or once the clock has passed it.</summary>
internal sealed class LiveIntake(EventStore store, TimeProvider time)
{
    /// <summary><paramref name="read"/> gives the batch to a function that checks it, so that the sender's refusal can name its place.</summary>
    public async Task<Receipt> TakeAsync(
        string plant,
        string sender,
        Func<Func<LiveBatch, List<ReadingBlock>>, List<ReadingBlock>> read,
        CancellationToken cancel
    )
    {
        var (added, rows) = (false, 0);
        var receipt = await store.WriteAsync(
            ReadingsRecord.Stream,
            plant,
            new Authorship(sender),
            async (record, connection) =>
            {
                var (mapping, now) = (record.MappingOf(plant), time.GetUtcNow());
                var (blocks, inbox, clock) = (
                    read(batch => LiveRows.Of(batch, mapping, now)),
                    new Inbox(connection, plant),
                    PlantClock.For(mapping.TimeZone)
                );
                var stored = await new StoredHours(connection, plant, record)
                    .ReadAsync(blocks.Select(block => block.HourStartUnixSeconds), cancel)
                    .ToDictionaryAsync(block => block.HourStartUnixSeconds, cancellationToken: cancel);
                foreach (var block in blocks)
                {
                    List<BlockPart> known =
                    [
                        .. (await inbox.OverlappingAsync(block, cancel))
                            .Select(batch => batch.Block)
                            .Append(stored.GetValueOrDefault(block.HourStartUnixSeconds))
                            .OfType<ReadingBlock>()
                            .Select(one => new BlockPart(one)),
                    ];
                    if (
                        known.Count == 0
                        || BlockMerge
                            .Difference(
                                BlockMerge.Merge(known, clock).Block,
                                BlockMerge.Merge([.. known, new BlockPart(block, "this batch")], clock).Block
                            )
                            .Added > 0
                    )
                    {
                        await inbox.AddAsync(block, sender, cancel);
                        (added, rows) = (true, rows + block.Count);
                    }
                }

                var reached = blocks.Max(block =>
                    (DateTimeOffset?)
                        DateTimeOffset
                            .FromUnixTimeMilliseconds(block.UnixMillisecondsAt(block.Count - 1))
                            .AddSeconds(mapping.Readings.IntervalSeconds)
                );
                return await CloseAsync(connection, plant, record, reached > now ? reached.Value : now, cancel);
            },
            cancel
        );
        Ingested.Count(rows, "live");
        return receipt with { Changed = added };
    }

    public Task CloseAsync(string plant, DateTimeOffset endedBy, CancellationToken cancel) =>
        store.WriteAsync(
            ReadingsRecord.Stream,
            plant,
            Authorship.Rules,
            (record, connection) => CloseAsync(connection, plant, record, endedBy, cancel),
            cancel
        );

    private static async Task<IEnumerable<object>> CloseAsync(
        NpgsqlConnection connection,
        string plant,
        ReadingsRecord record,
        DateTimeOffset endedBy,
        CancellationToken cancel
    )
    {
        if (await new Inbox(connection, plant).TakeAsync(endedBy, cancel) is not { Count: > 0 } batches)
        {
            return [];
        }

        using var sorter = new HourSorter(record.MappingOf(plant), record.Invalidations, Upload.Scratch);
        sorter.AddLive(batches.Select(batch => batch.Block));
        var originals = await Blobs.PutAsync(
            connection,
            plant,
            [.. sorter.HourStarts().Select(sorter.Encoded)],
            cancel
        );
        return
        [
            new LiveReadingsReceived(
                originals,
                batches.Sum(batch => batch.Block.Count),
                [.. batches.Select(batch => batch.Sender).Distinct()]
            ),
            .. await new StoredHours(connection, plant, record).MergeAsync(sorter, overrides: false, cancel),
        ];
    }
}
