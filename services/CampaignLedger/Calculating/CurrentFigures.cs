using Ostwald.Contracts.Results;
using Ostwald.Crediting;
using Ostwald.Crediting.Record;
using Ostwald.Plants;
using Ostwald.Plants.Hours;
using Ostwald.Plants.Methodologies;
using Ostwald.Plants.Record;
using Ostwald.ServiceDefaults.Feeds;
using Ostwald.ServiceDefaults.Hosting;
using Ostwald.ServiceDefaults.Store;

namespace Ostwald.CampaignLedger.Calculating;

/// <summary>The plant's inputs and result, once they cover every write acknowledged before the call.</summary>
internal sealed class CurrentFigures(EventStore store, Copies copies, Peers peers)
{
    public static Ledger LedgerOf(AgreedInputs inputs) =>
        new(
            new PlantOperation(
                inputs.Plant,
                Methodology.Named(inputs.Plant.Methodology),
                inputs.Readings,
                inputs.Quality.Functions
            ),
            inputs.Quality,
            inputs.Conditions
        );

    public async Task<AgreedInputs?> AgreedAsync(string plant, CancellationToken cancel) =>
        await AgreedInputs.ReadAsync(
            copies,
            await store.ReadAsync(PlantStream.Stream, plant, cancel),
            RulesVersion.Current,
            cancel
        );

    public Task<AgreedInputs> InputsAsync(string plant, CancellationToken cancel) =>
        copies.CurrentAsync(peers, plant, () => AgreedAsync(plant, cancel), inputs => inputs.Positions, cancel);

    public async Task<Ledger> LedgerAsync(string plant, CancellationToken cancel) =>
        LedgerOf(await InputsAsync(plant, cancel));

    public async Task<Folded<PlantResult>> ResultAsync(string plant, CancellationToken cancel) =>
        await copies.CurrentAsync(
            peers,
            plant,
            async () =>
                await store.ReadAsync(ResultStream.Stream, plant, cancel) is { State: { } result } read
                    ? new Folded<PlantResult>(result, read.Position)
                    : null,
            read => read.State.Inputs,
            cancel
        );
}
