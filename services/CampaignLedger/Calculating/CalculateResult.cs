using Ostwald.CampaignLedger.Verifying;
using Ostwald.Contracts.Results;
using Ostwald.Crediting.Record;
using Ostwald.Crediting.Results;
using Ostwald.Events;
using Ostwald.Plants;
using Ostwald.ServiceDefaults.Feeds;
using Ostwald.ServiceDefaults.Store;

namespace Ostwald.CampaignLedger.Calculating;

/// <summary>Records the result with its pinned inputs, and marks any statement that no longer matches it.</summary>
internal sealed class CalculateResult(EventStore store, Copies copies, RegistryLog registryLog) : IRecalculation
{
    public async Task RunAsync(string plant, CancellationToken cancel)
    {
        if (await AgreedInputs.ReadAsync(store, copies, plant, cancel) is { } inputs)
        {
            await store.WriteAsync(
                ResultStream.Stream,
                plant,
                Authorship.Rules,
                earlier => Decide(earlier, inputs),
                cancel
            );
        }

        await registryLog.MarkRestatementsAsync(plant, cancel);
    }

    private static IEnumerable<object> Decide(PlantResult? earlier, AgreedInputs inputs)
    {
        if (!Derived.IsDue(earlier?.Inputs ?? [], earlier?.RulesVersion ?? "", inputs.Positions, RulesVersion.Current))
        {
            return [];
        }

        var result = inputs.Calculate().Result() with { Inputs = inputs.Positions };
        return [ResultStream.Next(earlier, result)];
    }
}
