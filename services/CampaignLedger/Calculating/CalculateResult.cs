using Ostwald.Audit.Verifying;
using Ostwald.Contracts.Streams;
using Ostwald.Crediting.Record;
using Ostwald.Crediting.Results;
using Ostwald.Events;
using Ostwald.Plants;
using Ostwald.ServiceDefaults.Feeds;
using Ostwald.ServiceDefaults.Store;

namespace Ostwald.CampaignLedger.Calculating;

/// <summary>Records the result with its pinned inputs, and marks any statement that it no longer bears out.</summary>
internal sealed class CalculateResult(EventStore store, CurrentFigures figures) : IRecalculation
{
    public async Task RunAsync(string plant, CancellationToken cancel)
    {
        if (await figures.AgreedAsync(plant, cancel) is { } inputs)
        {
            await store.WriteAsync(
                ResultStream.Stream,
                plant,
                Authorship.Rules,
                earlier =>
                    Derived.IsDue(
                        earlier?.Inputs ?? [],
                        earlier?.RulesVersion ?? "",
                        inputs.Positions,
                        RulesVersion.Current
                    )
                        ?
                        [
                            ResultStream.Next(
                                earlier,
                                CurrentFigures.LedgerOf(inputs).Result() with
                                {
                                    Inputs = inputs.Positions,
                                }
                            ),
                        ]
                        : [],
                cancel
            );
        }

        // Looked at without the lock first, since the registry is every plant's and a mark is rare.
        async Task<IEnumerable<object>> MarksAsync(Registry registry) =>
            (await store.ReadAsync(ResultStream.Stream, plant, cancel)).State is { } result
                ? registry.Marks(result)
                : [];
        if ((await MarksAsync((await store.ReadAsync(Registry.Stream, StreamKinds.AllPlants, cancel)).State)).Any())
        {
            await store.WriteAsync(
                Registry.Stream,
                StreamKinds.AllPlants,
                Authorship.Rules,
                (registry, _) => MarksAsync(registry),
                cancel
            );
        }
    }
}
