using Npgsql;
using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Streams;
using Ostwald.Plants.Record;
using Ostwald.Plants.Time;
using Ostwald.Quality.Record;
using Ostwald.ServiceDefaults.Calculating;
using Ostwald.ServiceDefaults.Feeds;
using Ostwald.ServiceDefaults.Http;
using Ostwald.ServiceDefaults.Store;

namespace Ostwald.Calibration.Tests;

/// <summary>A registered plant's quality stream. Every change to it starts a new assessment.</summary>
internal sealed class QualityLog(EventStore store, Copies copies, Recalculations recalculations)
{
    /// <summary>The analysers and tests share one ETag, since one qa.json replaces both.</summary>
    public static object DocumentOf(QualityRecord record) => new { record.Analysers, record.Tests };

    public async Task<(Plant Plant, QualityRecord Record)> ReadAsync(string id, CancellationToken cancel)
    {
        var plant = await PlantAsync(id, cancel);
        var quality = await store.ReadAsync(QualityRecord.Stream, id, cancel);
        return (plant, quality.State);
    }

    public async Task<Receipt> WriteAsync(
        string id,
        Authorship by,
        Func<QualityRecord, PlantClock, NpgsqlConnection, Task<IEnumerable<object>>> decide,
        CancellationToken cancel
    )
    {
        var plant = await PlantAsync(id, cancel);
        var clock = PlantClock.For(plant.TimeZone);
        var receipt = await store.WriteAsync(
            QualityRecord.Stream,
            id,
            by,
            (record, connection) => decide(record, clock, connection),
            cancel
        );
        recalculations.Mark(id);
        return receipt;
    }

    private async Task<Plant> PlantAsync(string id, CancellationToken cancel)
    {
        var copy = await copies.ReadCurrentAsync(Feed.Plant, id, cancel);
        return copy.State ?? throw Routes.NoPlant(id);
    }
}
