using Ostwald.Audit.Verifying;
using Ostwald.CampaignLedger.Verifying;
using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Refusals;
using Ostwald.Contracts.Streams;
using Ostwald.Plants.Record;
using Ostwald.Plants.Settings;
using Ostwald.ServiceDefaults.Access;
using Ostwald.ServiceDefaults.Http;
using Ostwald.ServiceDefaults.Store;

namespace Ostwald.CampaignLedger.Plants;

/// <summary>Reads and writes a plant's own stream. Whatever is written, the plant that results must be sound.</summary>
internal sealed class PlantLog(EventStore store, RegistryLog registryLog)
{
    public static Campaign CampaignOf(Plant plant, string id) =>
        plant.Campaigns.FirstOrDefault(known => known.Id == id)
        ?? throw NotFoundException.Campaign(plant.Id, id, plant.Campaigns.Select(known => known.Id));

    public async Task<Plant> ReadAsync(string id, CancellationToken cancel)
    {
        var plant = await store.ReadAsync(PlantStream.Stream, id, cancel);
        return plant.State ?? throw Routes.NoPlant(id);
    }

    /// <summary>For a plant that must be registered already.</summary>
    public Task<Receipt> ChangeAsync(
        string id,
        string? reason,
        HttpContext context,
        Func<Plant, IEnumerable<object>> decide
    )
    {
        return WriteAsync(id, reason, context, DecideIfRegistered, beforeCommit: (_, _) => Task.CompletedTask);

        IEnumerable<object> DecideIfRegistered(Plant? plant) =>
            plant is null ? throw Routes.NoPlant(id) : decide(plant);
    }

    /// <param name="beforeCommit">
    /// Runs once the change is known to be sound, with the plant as it was. It can still refuse the change.
    /// </param>
    public async Task<Receipt> WriteAsync(
        string id,
        string? reason,
        HttpContext context,
        Func<Plant?, IEnumerable<object>> decide,
        Func<Plant?, Authorship, Task> beforeCommit
    )
    {
        var by = new Authorship(context.Caller().Subject, Routes.OptionalReason(reason));
        var registry = await registryLog.ReadAsync(context.RequestAborted);
        return await store.WriteAsync(
            PlantStream.Stream,
            id,
            by,
            (plant, _) => DecideAsync(plant),
            context.RequestAborted
        );

        async Task<IEnumerable<object>> DecideAsync(Plant? before)
        {
            var events = decide(before).ToList();
            var after = events.Aggregate(before, PlantStream.Stream.Evolve)!;
            Restating.CheckKeepsSignedCampaigns(registry, after);
            CheckSettings(after);
            if (by.Reason is null && events.Exists(PlantStream.IsCorrection))
            {
                throw new ConflictException(
                    "This changes settings or a campaign already in the record, so it needs a 'reason'."
                );
            }

            await beforeCommit(before, by);
            return events;
        }
    }

    private static void CheckSettings(Plant plant)
    {
        try
        {
            PlantCheck.Check(plant);
        }
        catch (BadInputException refusal)
        {
            // The refusal's place is left out. It lies in the merged record, which the user has never seen.
            throw new ConflictException(refusal.Cause);
        }
    }
}
