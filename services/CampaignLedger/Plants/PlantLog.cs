using Ostwald.Audit.Verifying;
using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Refusals;
using Ostwald.Contracts.Streams;
using Ostwald.Plants.Record;
using Ostwald.Plants.Settings;
using Ostwald.ServiceDefaults.Access;
using Ostwald.ServiceDefaults.Http;
using Ostwald.ServiceDefaults.Store;

namespace Ostwald.CampaignLedger.Plants;

/// <summary>A plant's own stream. Whatever is written, the plant that results must still be sound.</summary>
internal sealed class PlantLog(EventStore store)
{
    public async Task<Plant> ReadAsync(string id, CancellationToken cancel) =>
        (await store.ReadAsync(PlantStream.Stream, id, cancel)).State ?? throw Routes.NoPlant(id);

    public Task<Receipt> ChangeAsync(
        string id,
        string? reason,
        HttpContext context,
        Func<Plant, IEnumerable<object>> decide
    ) => WriteAsync(id, reason, context, plant => decide(plant ?? throw Routes.NoPlant(id)), _ => Task.CompletedTask);

    /// <summary><paramref name="beforeCommit"/> runs once the change is known to be sound, and can still refuse it.</summary>
    public async Task<Receipt> WriteAsync(
        string id,
        string? reason,
        HttpContext context,
        Func<Plant?, IEnumerable<object>> decide,
        Func<Authorship, Task> beforeCommit
    )
    {
        var by = new Authorship(context.Caller().Subject, Routes.OptionalReason(reason));
        var registry = (await store.ReadAsync(Registry.Stream, StreamKinds.AllPlants, context.RequestAborted)).State;
        return await store.WriteAsync(
            PlantStream.Stream,
            id,
            by,
            async (plant, _) =>
            {
                var events = decide(plant).ToList();
                Check(events.Aggregate(plant, PlantStream.Stream.Evolve)!, registry);
                if (by.Reason is null && events.Exists(PlantStream.IsCorrection))
                {
                    throw new ConflictException(
                        "This changes settings or a campaign already in the record, so it needs a 'reason'."
                    );
                }

                await beforeCommit(by);
                return events;
            },
            context.RequestAborted
        );
    }

    private static void Check(Plant plant, Registry registry)
    {
        registry.CheckKeepsStatedCampaigns(plant);
        try
        {
            PlantCheck.Check(plant);
        }
        catch (BadInputException refusal)
        {
            // Its place would be in the merged record, which the user has never seen.
            throw new ConflictException(refusal.Cause);
        }
    }
}
