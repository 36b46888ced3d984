using Npgsql;
using Ostwald.Contracts.Json;
using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Readings;
using Ostwald.Readings.Hours;
using Ostwald.Readings.Mappings;
using Ostwald.Readings.Record;
using Ostwald.ServiceDefaults.Access;
using Ostwald.ServiceDefaults.Http;
using Ostwald.ServiceDefaults.Store;

namespace Ostwald.Acquisition.Mappings;

internal static class PreviewMapping
{
    public static void Map(WebApplication app) =>
        app.MapPost($"{Routes.Plant}/mapping/preview", PreviewAsync)
            .For(
                Permission.Operate,
                "previewMapping",
                "Count the stored hours that a plant.json's mapping would empty, and save nothing."
            );

    private static async Task<MappingEffect> PreviewAsync(
        string id,
        Body<Plant> body,
        EventStore store,
        NpgsqlDataSource source,
        CancellationToken cancel
    )
    {
        var mapping = body.Read(plant => PlantFile.MappingOf(PlantFile.Checked(plant)));
        var record = (await store.ReadAsync(ReadingsRecord.Stream, id, cancel)).State;
        if (mapping is null || record.Blocks.IsEmpty || OstwaldJson.Same(record.Mapping, mapping))
        {
            return new MappingEffect([]);
        }

        await using var connection = await source.OpenConnectionAsync(cancel);
        using var sorter = new HourSorter(mapping, record.Invalidations, Upload.Scratch);
        return await SetMapping.RereadAsync(connection, id, record, mapping, sorter, cancel);
    }
}
