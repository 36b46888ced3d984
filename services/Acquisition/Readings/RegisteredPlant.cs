using Ostwald.Contracts.Readings;
using Ostwald.Readings.Record;
using Ostwald.ServiceDefaults.Http;
using Ostwald.ServiceDefaults.Store;

namespace Ostwald.Acquisition.Readings;

/// <summary>
/// The ledger hands over the mapping before it registers a plant, so a plant without one does not exist. Each of these
/// refuses such a plant as not found.
/// </summary>
internal static class RegisteredPlant
{
    public static Mapping MappingOf(this ReadingsRecord record, string plant) =>
        record.Mapping ?? throw Routes.NoPlant(plant);

    public static void RequirePlant(this ReadingsRecord record, string plant)
    {
        if (record.Mapping is null)
        {
            throw Routes.NoPlant(plant);
        }
    }

    public static async Task<ReadingsRecord> ReadPlantAsync(
        this EventStore store,
        string plant,
        CancellationToken cancel
    )
    {
        var folded = await store.ReadAsync(ReadingsRecord.Stream, plant, cancel);
        folded.State.RequirePlant(plant);
        return folded.State;
    }

    public static async Task<Mapping> ReadMappingAsync(this EventStore store, string plant, CancellationToken cancel)
    {
        var folded = await store.ReadAsync(ReadingsRecord.Stream, plant, cancel);
        return folded.State.MappingOf(plant);
    }
}
