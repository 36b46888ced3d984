using Ostwald.ServiceDefaults.Http;

namespace Ostwald.ServiceDefaults.Store;

/// <summary>
/// Lets many callers share one round trip. A call goes out at once if none is under way. Otherwise it waits, and goes
/// with all that have come meanwhile. So it always starts after it was asked for, and sees every earlier write.
/// </summary>
/// <param name="run">Gives one outcome for all its items. It must end in a bounded time.</param>
internal sealed class Batching<TItem, TOutcome>(Func<IReadOnlyList<TItem>, Task<TOutcome>> run)
{
    private const int MaxItems = 256;

    private readonly Lock gate = new();
    private Batch? filling;
    private Task last = Task.CompletedTask;

    public async Task<TOutcome> RunAsync(TItem item, CancellationToken cancel)
    {
        var batch = Join(item);
        try
        {
            return await batch.Outcome.WaitAsync(cancel);
        }
        catch (Exception fault) when (batch.Items.Count > 1 && !Problems.IsOutage(fault))
        {
            // One bad item must not fail the others.
            return await run([item]).WaitAsync(cancel);
        }
    }

    private Batch Join(TItem item)
    {
        lock (gate)
        {
            if (filling is null || filling.Items.Count == MaxItems)
            {
                List<TItem> items = [];
                filling = new Batch(items, RunAfterAsync(last, items));
                last = filling.Outcome;
            }

            filling.Items.Add(item);
            return filling;
        }
    }

    private async Task<TOutcome> RunAfterAsync(Task earlier, List<TItem> items)
    {
        await earlier.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ForceYielding);
        lock (gate)
        {
            if (filling?.Items == items)
            {
                filling = null;
            }
        }

        return await run(items);
    }

    private sealed record Batch(List<TItem> Items, Task<TOutcome> Outcome);
}
