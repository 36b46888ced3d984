using Ostwald.Contracts.Results;
using Ostwald.Crediting.Record;
using Ostwald.ServiceDefaults.Feeds;
using Ostwald.ServiceDefaults.Hosting;
using Ostwald.ServiceDefaults.Store;

namespace Ostwald.CampaignLedger.Calculating;

/// <summary>The plant's inputs and result, once they cover every write acknowledged before the call.</summary>
internal sealed class CurrentFigures(EventStore store, Copies copies, Peers peers)
{
    public Task<AgreedInputs> InputsAsync(string plant, CancellationToken cancel) =>
        copies.CurrentAsync(
            peers,
            plant,
            () => AgreedInputs.ReadAsync(store, copies, plant, cancel),
            inputs => inputs.Positions,
            cancel
        );

    public Task<Folded<PlantResult>> ResultAsync(string plant, CancellationToken cancel) =>
        copies.CurrentAsync(peers, plant, () => LatestAsync(plant, cancel), result => result.State.Inputs, cancel);

    private async Task<Folded<PlantResult>?> LatestAsync(string plant, CancellationToken cancel)
    {
        var latest = await store.ReadAsync(ResultStream.Stream, plant, cancel);
        return latest.State is null ? null : new Folded<PlantResult>(latest.State, latest.Position);
    }
}
