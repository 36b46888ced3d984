using Ostwald.Audit.Verifying;
using Ostwald.CampaignLedger.Auditing;
using Ostwald.CampaignLedger.Verifying;
using Ostwald.Contracts.Messages;
using Ostwald.Contracts.Results;
using Ostwald.Contracts.Streams;
using Ostwald.Crediting;
using Ostwald.Crediting.Record;
using Ostwald.Crediting.Results;
using Ostwald.Crediting.Watching;
using Ostwald.Events;
using Ostwald.Events.Keeping;
using Ostwald.Plants;
using Ostwald.Plants.Record;
using Ostwald.ServiceDefaults.Calculating;
using Ostwald.ServiceDefaults.Feeds;
using Ostwald.ServiceDefaults.Store;

namespace Ostwald.CampaignLedger.Calculating;

/// <summary>
/// Works out a plant's present figures, and publishes them as a read model. If they change anything that is settled,
/// they are first recorded as an event, and any statement that no longer matches is marked.
/// </summary>
internal sealed class CalculateResult(
    EventStore store,
    Copies copies,
    PlantStates states,
    Calculations calculations,
    RegistryLog registryLog,
    Rechecks rechecks,
    SignedReadings signedReadings,
    ReadModelSender sender,
    ReadingsChecker checker
) : IRecalculation
{
    public Task RunAsync(string plant, CancellationToken cancel) => RunAsync(plant, mustRecord: false, cancel);

    /// <param name="mustRecord">Someone is about to rely on the figures, provisional ones included.</param>
    public async Task RunAsync(string plant, bool mustRecord, CancellationToken cancel)
    {
        var latest = await states.OfAsync(plant, cancel);
        var registry = (await latest.ReadAsync(RegistryStream.Stream, cancel)).State;
        var statements = registry.StatementsOf(plant).Select(signed => (signed.Statement.Id, signed.Status)).ToList();
        if (await LedgerInputs.ReadAsync(latest, cancel) is { } inputs)
        {
            var recorded = await latest.ReadAsync(ResultStream.Stream, cancel);
            var figures = await calculations.OnceAsync(
                plant,
                (inputs.Positions, recorded.Position, statements, mustRecord),
                memo => CalculateAsync(inputs, recorded, registry, mustRecord, memo, cancel),
                cancel
            );
            if (figures is not null)
            {
                sender.Send(figures);
            }
        }
    }

    private async Task<IPublication?> CalculateAsync(
        LedgerInputs inputs,
        Folded<PlantResult?> recorded,
        Registry registry,
        bool mustRecord,
        Memo memo,
        CancellationToken cancel
    )
    {
        if (!MayFollow(recorded.State, inputs.Positions))
        {
            return null;
        }

        var quality = inputs.Entered.Assessor(memo);
        var ledger = PlantInputs.Calculate(quality);
        var present = ledger.Result() with { Inputs = inputs.Positions };
        var plant = new PresentPlant(present, ledger);
        await rechecks.AddToAsync(plant, registry, cancel);
        await signedReadings.BackfillAsync(registry, plant, cancel);

        // A mark rests on a recorded result, so that a replica with older copies cannot take it off again.
        var movesStatement = Restating.Marks(registry, plant).Any();
        if (mustRecord || movesStatement || Recording.ChangesWhatIsSettled(recorded.State, present))
        {
            recorded = await RecordAsync(ledger, inputs, present, cancel);
            if (recorded.State?.Inputs?.SequenceEqual(inputs.Positions) != true)
            {
                // No one is shown a settled figure before it is recorded. What is awaited brings another calculation.
                return null;
            }

            checker.CheckUpTo(recorded.State);
        }

        if (movesStatement)
        {
            await MarkAsync(plant, cancel);
        }

        var watch = present.Archived == true ? null : PlantWatching.Of(ledger, quality, present.Findings);
        return PresentFigures.Between(recorded.State!, recorded.Position, present, watch) with
        {
            Planning = PlantPlanning.Of(ledger.Plant),
        };
    }

    private Task<Receipt> MarkAsync(PresentPlant plant, CancellationToken cancel)
    {
        // A statement that was signed meanwhile may rest on later inputs than these. Signing brings its own turn.
        return registryLog.WriteAsync(
            Authorship.Rules,
            registry => Restating.Marks(registry, plant).Where(IsOlder),
            cancel
        );

        bool IsOlder(RestatementMarked mark) =>
            plant.Result.Inputs.Covers(StreamKinds.Entered.Select(Jws.PayloadOf(mark.Jws).Inputs.Of));
    }

    // A replica with older copies, or with older rules during a rollout, leaves the plant to the others.
    private static bool MayFollow(PlantResult? recorded, IReadOnlyList<Position> inputs) =>
        recorded is null || !Derived.IsBehind(recorded.Inputs!, recorded.RulesVersion, inputs, RulesVersion.Current);

    /// <summary>Gives the latest recorded result, which is the present one unless that must wait.</summary>
    private async Task<Folded<PlantResult?>> RecordAsync(
        Ledger ledger,
        LedgerInputs inputs,
        PlantResult present,
        CancellationToken cancel
    )
    {
        var envelope = await copies.ReadAsync(Feed.Envelope, present.Plant, cancel);
        if (envelope.Position.Version < inputs.Positions.Of(StreamKinds.Envelope).Version)
        {
            // The copy is being rebuilt. The same inputs will come back, so they must not be noted as done.
            throw Calculations.Overtaken(present.Plant);
        }

        var isPinned = envelope.State is not null && inputs.Positions.RestsOn(envelope.Position);
        if (isPinned && Recording.Agrees(ledger, inputs.Assessment, envelope.State!, inputs.Positions))
        {
            await store.WriteAsync(ResultStream.Stream, present.Plant, Authorship.Rules, Decide, cancel);
        }

        return await store.ReadAsync(ResultStream.Stream, present.Plant, cancel);

        IEnumerable<object> Decide(PlantResult? earlier)
        {
            var isDue = Derived.IsDue(
                earlier?.Inputs ?? [],
                earlier?.RulesVersion ?? "",
                inputs.Positions,
                present.RulesVersion
            );
            return isDue ? [ResultStream.Next(earlier, present)] : [];
        }
    }
}
