using Npgsql;
using Ostwald.Plants.Time;
using Ostwald.Readings.Blocks;
using Ostwald.Readings.Hours;
using Ostwald.ServiceDefaults.Store;

namespace Ostwald.Acquisition.Live;

internal sealed record WaitingBatch(ReadingBlock Block, string Sender)
{
    public bool Overlaps(ReadingBlock other) =>
        Block.HourStartUnixSeconds == other.HourStartUnixSeconds
        && Block.UnixMillisecondsAt(Block.Count - 1) >= other.UnixMillisecondsAt(0)
        && Block.UnixMillisecondsAt(0) <= other.UnixMillisecondsAt(other.Count - 1);
}

/// <summary>
/// Committed live batches whose hour is still running. An event for each would be three million a plant-year,
/// so they wait here, and move into the record in one transaction when the hour ends.
/// </summary>
internal sealed class Inbox(NpgsqlConnection connection, string plant)
{
    public const string Schema = """
        create table if not exists inbox (
            plant text,
            hour bigint,
            first_ms bigint,
            last_ms bigint not null,
            sender text not null,
            block bytea not null);
        create index if not exists inbox_by_time on inbox (plant, hour, last_ms);
        """;

    private const int HourSeconds = 3600;

    /// <summary>The plants that have batches of an hour that ended by <paramref name="endedBy"/>.</summary>
    public static async Task<List<string>> PlantsWaitingAsync(
        NpgsqlConnection connection,
        DateTimeOffset endedBy,
        CancellationToken cancel
    )
    {
        const string Sql = "select distinct plant from inbox where hour <= $1";
        var plants = connection.QueryAsync(Sql, row => row.GetString(0), cancel, LatestHourStart(endedBy));
        return await plants.ToListAsync(cancel);
    }

    public static bool HasEnded(ReadingBlock block, DateTimeOffset by) =>
        block.HourStartUnixSeconds <= LatestHourStart(by);

    public Task AddAsync(ReadingBlock block, string sender, CancellationToken cancel) =>
        connection.ExecuteAsync(
            "insert into inbox values ($1, $2, $3, $4, $5, $6)",
            cancel,
            plant,
            block.HourStartUnixSeconds,
            block.UnixMillisecondsAt(0),
            block.UnixMillisecondsAt(block.Count - 1),
            sender,
            BlockCodec.Encode(block)
        );

    public Task<List<WaitingBatch>> OverlappingAsync(ReadingBlock block, CancellationToken cancel) =>
        ReadAsync(
            "select block, sender from inbox where plant = $1 and hour = $2 and last_ms >= $3 and first_ms <= $4",
            cancel,
            block.HourStartUnixSeconds,
            block.UnixMillisecondsAt(0),
            block.UnixMillisecondsAt(block.Count - 1)
        );

    public Task<List<WaitingBatch>> WaitingAsync(DateTimeOffset endedBy, CancellationToken cancel) =>
        ReadAsync(
            "select block, sender from inbox where plant = $1 and hour <= $2 order by first_ms",
            cancel,
            LatestHourStart(endedBy)
        );

    /// <summary>Removes the batches that it returns.</summary>
    public Task<List<WaitingBatch>> TakeAsync(DateTimeOffset endedBy, CancellationToken cancel) =>
        ReadAsync(
            """
            with taken as (delete from inbox where plant = $1 and hour <= $2 returning *)
            select block, sender from taken order by first_ms
            """,
            cancel,
            LatestHourStart(endedBy)
        );

    /// <summary>What waits here is acknowledged, so a file that contradicts it is a conflict like any other.</summary>
    public async Task CheckAgreesAsync(HourSorter file, PlantClock clock, CancellationToken cancel)
    {
        var hours = file.HourStarts();
        var waiting = await WaitingAsync(DateTimeOffset.MaxValue, cancel);
        foreach (var hour in waiting.GroupBy(batch => batch.Block.HourStartUnixSeconds))
        {
            if (hours.Contains(hour.Key))
            {
                // Merging refuses a conflict. Its result is not needed.
                var liveParts = hour.Select(batch => new BlockPart(batch.Block));
                BlockMerge.Merge([.. liveParts, file.Readings(hour.Key)], clock);
            }
        }
    }

    private static long LatestHourStart(DateTimeOffset endedBy) => endedBy.ToUnixTimeSeconds() - HourSeconds;

    private static WaitingBatch BatchOf(NpgsqlDataReader row) =>
        new(BlockCodec.Decode(row.GetFieldValue<byte[]>(0)), row.GetString(1));

    /// <summary>The plant is <c>$1</c>, and <paramref name="values"/> follow it.</summary>
    private async Task<List<WaitingBatch>> ReadAsync(string sql, CancellationToken cancel, params object[] values) =>
        await connection.QueryAsync(sql, BatchOf, cancel, [plant, .. values]).ToListAsync(cancel);
}
