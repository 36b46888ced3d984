using Ostwald.Audit.Verifying;
using Ostwald.CampaignLedger.Verifying;
using Ostwald.Contracts.Json;
using Ostwald.Contracts.Messages;
using Ostwald.Contracts.Results;
using Ostwald.Contracts.Streams;
using Ostwald.Crediting;
using Ostwald.Crediting.Record;
using Ostwald.Events;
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
    CalculateResult calculate,
    RegistryLog registryLog,
    Rechecks rechecks
)
{
    public Task<LedgerInputs> InputsAsync(string plant, CancellationToken cancel) =>
        copies.CurrentAsync(peers, plant, () => FindInputsAsync(plant, cancel), inputs => inputs.Positions, cancel);

    /// <summary>The present result, with the position of the last recorded one. Nothing is recorded for it.</summary>
    public Task<Folded<PlantResult>> ResultAsync(string plant, CancellationToken cancel) =>
        copies.CurrentAsync(peers, plant, () => FindResultAsync(plant, cancel), result => result.State.Inputs, cancel);

    /// <summary>The present result, recorded as an event, for whoever is about to rely on it.</summary>
    public Task<Folded<PlantResult>> RecordAsync(string plant, CancellationToken cancel) =>
        copies.CurrentAsync(peers, plant, () => TryRecordAsync(plant, cancel), result => result.State.Inputs, cancel);

    /// <summary>The present result, with the calculation behind it.</summary>
    public async Task<PresentPlant> PresentAsync(string plant, CancellationToken cancel) =>
        (await WithLedgerAsync(plant, FindResultAsync, cancel)).Plant;

    /// <summary>The same, recorded as an event.</summary>
    public Task<RecordedPlant> RecordPresentAsync(string plant, CancellationToken cancel) =>
        WithLedgerAsync(plant, TryRecordAsync, cancel);

    private async Task<RecordedPlant> WithLedgerAsync(
        string plant,
        Func<string, CancellationToken, Task<Folded<PlantResult>?>> read,
        CancellationToken cancel
    )
    {
        var present = await copies.CurrentAsync(peers, plant, ReadBothAsync, both => both.Plant.Result.Inputs, cancel);
        await rechecks.AddToAsync(present.Plant, await registryLog.ReadAsync(cancel), cancel);
        return present;

        // Null while the result and the inputs are not of one moment.
        async Task<RecordedPlant?> ReadBothAsync()
        {
            var result = await read(plant, cancel);
            var inputs = await FindInputsAsync(plant, cancel);
            if (
                result is null
                || inputs is null
                || !result.State.Inputs!.RestsOn([.. StreamKinds.Entered.Select(inputs.Positions.Of)])
            )
            {
                return null;
            }

            var memo = await calculations.MemoAsync(plant, cancel);
            var ledger = new Lazy<Ledger>(() => PlantInputs.Calculate(inputs.Entered.Assessor(memo)));
            return new RecordedPlant(new PresentPlant(result.State, () => ledger.Value), result.Position);
        }
    }

    private async Task<LedgerInputs?> FindInputsAsync(string plant, CancellationToken cancel) =>
        await LedgerInputs.ReadAsync(await states.OfAsync(plant, cancel), cancel);

    private async Task<Folded<PlantResult>?> FindResultAsync(string plant, CancellationToken cancel)
    {
        var recorded = await store.ReadAsync(ResultStream.Stream, plant, cancel);
        var json = await calculations.ReadModelAsync(plant, afterVersion: 0, cancel);
        var figures = json is null ? null : OstwaldJson.Read<FiguresPublished>(json);
        var present = PresentFigures.Of(recorded.State, recorded.Position, figures);
        return present is null ? null : new Folded<PlantResult>(present, recorded.Position);
    }

    private async Task<Folded<PlantResult>?> TryRecordAsync(string plant, CancellationToken cancel)
    {
        await calculate.RunAsync(plant, mustRecord: true, cancel);
        var recorded = await store.ReadAsync(ResultStream.Stream, plant, cancel);
        return recorded.State is null ? null : new Folded<PlantResult>(recorded.State, recorded.Position);
    }
}

/// <param name="Result">The position of the plant's last recorded result.</param>
internal sealed record RecordedPlant(PresentPlant Plant, Position Result);
