using Ostwald.Contracts.Json;
using Ostwald.Contracts.Messages;
using Ostwald.Contracts.Results;
using Ostwald.Crediting.Record;
using Ostwald.ServiceDefaults.Calculating;
using Ostwald.ServiceDefaults.Feeds;
using Ostwald.ServiceDefaults.Hosting;
using Ostwald.ServiceDefaults.Store;

namespace Ostwald.CampaignLedger.Calculating;

/// <summary>The plant's inputs and result, once they cover every write acknowledged before the call.</summary>
internal sealed class CurrentFigures(
    EventStore store,
    Copies copies,
    PlantStates states,
    Peers peers,
    Calculations calculations,
    CalculateResult calculate
)
{
    public Task<LedgerInputs> InputsAsync(string plant, CancellationToken cancel) =>
        copies.CurrentAsync(
            peers,
            plant,
            async () => await LedgerInputs.ReadAsync(await states.OfAsync(plant, cancel), cancel),
            inputs => inputs.Positions,
            cancel
        );

    /// <summary>The present result, with the position of the last recorded one. Nothing is recorded for it.</summary>
    public Task<Folded<PlantResult>> ResultAsync(string plant, CancellationToken cancel) =>
        copies.CurrentAsync(peers, plant, () => PresentAsync(plant, cancel), result => result.State.Inputs, cancel);

    /// <summary>The present result, recorded as an event, for whoever is about to rely on it.</summary>
    public Task<Folded<PlantResult>> RecordAsync(string plant, CancellationToken cancel) =>
        copies.CurrentAsync(
            peers,
            plant,
            () => RecordPresentAsync(plant, cancel),
            result => result.State.Inputs,
            cancel
        );

    private async Task<Folded<PlantResult>?> PresentAsync(string plant, CancellationToken cancel)
    {
        var recorded = await store.ReadAsync(ResultStream.Stream, plant, cancel);
        var json = await calculations.ReadModelAsync(plant, afterVersion: 0, cancel);
        var figures = json is null ? null : OstwaldJson.Read<FiguresPublished>(json);
        var present = PresentFigures.Of(recorded.State, recorded.Position, figures);
        return present is null ? null : new Folded<PlantResult>(present, recorded.Position);
    }

    private async Task<Folded<PlantResult>?> RecordPresentAsync(string plant, CancellationToken cancel)
    {
        await calculate.RunAsync(plant, mustRecord: true, cancel);
        var recorded = await store.ReadAsync(ResultStream.Stream, plant, cancel);
        return recorded.State is null ? null : new Folded<PlantResult>(recorded.State, recorded.Position);
    }
}
