using Grpc.Core;
using Npgsql;
using Ostwald.Contracts.Json;
using Ostwald.Contracts.Streams;
using Ostwald.Events.Snapshots;
using Ostwald.Plants.Hours;
using Ostwald.ServiceDefaults.Hosting;
using Ostwald.ServiceDefaults.Store;

namespace Ostwald.CampaignLedger.Auditing;

/// <summary>The readings that a stream's events give up to a position, whose links have all been checked.</summary>
/// <param name="RowStamp">The owner's stamp of those events' rows, taken before they were read.</param>
internal sealed record Checkpoint(Position Position, string RowStamp, PlantReadings Readings);

/// <summary>
/// A live plant has 17,500 events a year, and hashing them all takes seconds. So each stretch is checked once, and a
/// replay starts after it for as long as PostgreSQL shows that none of its rows has been written since.
/// </summary>
internal sealed class CheckedReadings(
    NpgsqlDataSource source,
    Snapshots snapshots,
    StoredEvidence evidence,
    Peers peers
)
{
    /// <summary>Fewer events than this are checked as quickly as a checkpoint is read.</summary>
    public const int EventsPerCheckpoint = 1000;

    private static readonly SnapshotFormat<Saved> Format = new(
        ReadingsSnapshot.Format.Version,
        (saved, pages) => OstwaldJson.Write(new Stored(saved.RowStamp, ReadingsSnapshot.Of(saved.Readings, pages))),
        (json, pages) => OstwaldJson.Read<Stored>(json).Restore(pages)
    );

    /// <summary>Null if there is none, or its events have been touched.</summary>
    public async Task<Checkpoint?> FindAsync(string plant, CancellationToken cancel)
    {
        await using var connection = await source.OpenConnectionAsync(cancel);
        var stream = StreamKinds.Name(StreamKinds.Readings, plant);
        if (await snapshots.ReadAsync(connection, KeyOf(plant), stream, Format, cancel) is not { } found)
        {
            return null;
        }

        var rowStamp = await RowStampAsync(found.Position, cancel);
        if (rowStamp == found.State.RowStamp)
        {
            return new Checkpoint(found.Position, rowStamp, found.State.Readings);
        }

        await Snapshots.DropAsync(connection, KeyOf(plant), found.Position, cancel);
        return null;
    }

    /// <summary>Checks the events up to a position, and keeps what they give. Damaged ones are not kept.</summary>
    public async Task ExtendAsync(Position to, CancellationToken cancel)
    {
        // The stamp comes first. A row that is written at any later moment then no longer fits it.
        var plant = StreamKinds.PlantOf(to.Stream);
        var rowStamp = await RowStampAsync(to, cancel);
        var earlier = await FindAsync(plant, cancel);
        if (rowStamp is null || to.Version - (earlier?.Position.Version ?? 0) < EventsPerCheckpoint)
        {
            return;
        }

        using var history = await evidence.ReadingsHistoryAsync(to, earlier, cancel);
        if (history.Breaks([to], "the result").Any())
        {
            return;
        }

        var folded = new Folded<Saved>(new Saved(rowStamp, history.ReadingsAt(to)), to);
        await using var connection = await source.OpenConnectionAsync(cancel);
        await snapshots.SaveAsync(connection, KeyOf(plant), folded, Format, cancel);
    }

    private static string KeyOf(string plant) => $"checked readings of {plant} v{Format.Version}";

    private async Task<string?> RowStampAsync(Position to, CancellationToken cancel)
    {
        try
        {
            return await peers.RowStampAsync(to, cancel);
        }
        catch (RpcException answer) when (answer.StatusCode == StatusCode.Unimplemented)
        {
            // During a rollout, Acquisition may be of a release that gives none.
            return null;
        }
    }

    private sealed record Saved(string RowStamp, PlantReadings Readings);

    private sealed record Stored(string RowStamp, ReadingsSnapshot Readings)
    {
        public Saved Restore(IPageReader pages) => new(RowStamp, Readings.Restore(pages));
    }
}
