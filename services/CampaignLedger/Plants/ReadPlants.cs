using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Streams;
using Ostwald.ServiceDefaults.Access;
using Ostwald.ServiceDefaults.Http;
using Ostwald.ServiceDefaults.Store;

namespace Ostwald.CampaignLedger.Plants;

internal static class ReadPlants
{
    public static void Map(WebApplication app)
    {
        app.MapGet(Routes.Plant, ReadAsync)
            .For(Permission.Read, "The plant's settings, campaigns and records. Its 'readings' are at /mapping.");
        app.MapGet($"{Routes.Api}/plants", ListAsync).For(Permission.Read, "The plants that the caller may see.");
    }

    private static Task<Plant> ReadAsync(string id, PlantLog log, CancellationToken cancel) =>
        log.ReadAsync(id, cancel);

    private static async Task<IReadOnlyList<PlantSummary>> ListAsync(
        HttpContext context,
        EventStore store,
        PlantLog log,
        CancellationToken cancel
    )
    {
        var heads = await store.HeadsAsync(StreamKinds.Plant, cancel);
        var summaries = new List<PlantSummary>();
        foreach (var id in heads.Select(head => StreamKinds.PlantOf(head.Stream)).Where(context.Caller().Reaches))
        {
            var plant = await log.ReadAsync(id, cancel);
            summaries.Add(new PlantSummary(plant.Id, plant.Name, plant.Methodology, plant.TimeZone, plant.Synthetic));
        }

        return summaries;
    }
}
