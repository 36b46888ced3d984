using Ostwald.Audit.Verifying;
using Ostwald.Contracts.Streams;
using Ostwald.Crediting.Record;
using Ostwald.ServiceDefaults.Access;
using Ostwald.ServiceDefaults.Store;

namespace Ostwald.CampaignLedger.Verifying;

/// <summary>Reads and writes the one registry stream that all plants share.</summary>
internal sealed class RegistryLog(EventStore store)
{
    public async Task<Registry> ReadAsync(CancellationToken cancel)
    {
        var registry = await store.ReadAsync(RegistryStream.Stream, StreamKinds.AllPlants, cancel);
        return registry.State;
    }

    public Task<Receipt> WriteAsync(HttpContext context, string? reason, Func<Registry, IEnumerable<object>> decide)
    {
        var by = new Authorship(context.Caller().Subject, reason);
        return store.WriteAsync(RegistryStream.Stream, StreamKinds.AllPlants, by, decide, context.RequestAborted);
    }

    /// <summary>Brings the marks on a plant's statements up to its latest result.</summary>
    public async Task MarkRestatementsAsync(string plant, CancellationToken cancel)
    {
        // A mark is rare and the registry's lock is every plant's, so look first without the lock.
        var marks = await MarksByReasonAsync(await ReadAsync(cancel));

        // A commit has one reason.
        foreach (var reason in marks.Select(group => group.Key))
        {
            var by = Authorship.Rules with { Reason = reason };
            await store.WriteAsync(
                RegistryStream.Stream,
                StreamKinds.AllPlants,
                by,
                async (registry, _) => (await MarksByReasonAsync(registry))[reason],
                cancel
            );
        }

        async Task<ILookup<string?, RestatementMarked>> MarksByReasonAsync(Registry registry)
        {
            var result = (await store.ReadAsync(ResultStream.Stream, plant, cancel)).State;
            var due = result is null ? [] : Restating.Marks(registry, result);
            return due.ToLookup(mark => Restating.ReasonFor(mark, result!));
        }
    }
}
