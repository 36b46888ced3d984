using Ostwald.Contracts.Messages;
using Ostwald.Contracts.Streams;
using Ostwald.Events;
using Ostwald.Events.Keeping;
using Ostwald.ServiceDefaults.Feeds;
using Ostwald.ServiceDefaults.Store;

namespace Ostwald.ServiceDefaults.Calculating;

/// <summary>
/// Keeps a stream that is derived from others up to date, with one assessment for each settled change.
/// </summary>
public sealed class Assessments(EventStore store, Calculations calculations, FoldCache cache)
{
    /// <param name="inputs">Where the streams stand that the assessment is made from.</param>
    /// <param name="settled">The part of those inputs whose change calls for a new assessment.</param>
    /// <param name="assess">Makes the assessment, and gives the decision of what to record for it.</param>
    public async Task RecordAsync<TRecord, TSettled>(
        StreamDefinition<TRecord> stream,
        LatestStates latest,
        IReadOnlyList<Position> inputs,
        TSettled settled,
        Func<Memo, Func<TRecord, IEnumerable<object>>> assess,
        CancellationToken cancel
    )
        where TRecord : IDerivedRecord
    {
        // Copies that are behind the record bring another turn when they catch up.
        var plant = latest.Plant;
        var recorded = await latest.ReadAsync(stream, cancel);
        if (!inputs.Covers(recorded.State.Inputs))
        {
            return;
        }

        // Nearly every hour changes nothing that is settled, and should cost no query.
        var dependsOn = Fingerprints.Of((recorded.Position, settled));
        var key = $"assessed {plant}";
        if (cache.Find<string>(key) != dependsOn)
        {
            await calculations.OnceAsync(plant, dependsOn, AssessAsync, cancel);
            cache.Keep(key, dependsOn, dependsOn.Length);
        }

        async Task<IPublication?> AssessAsync(Memo memo)
        {
            var decide = assess(memo);
            IEnumerable<object> DecideUnlessOvertaken(TRecord record) =>
                inputs.Covers(record.Inputs) ? decide(record) : throw Calculations.Overtaken(plant);

            await store.WriteAsync(stream, plant, Authorship.Rules, DecideUnlessOvertaken, cancel);
            return null;
        }
    }
}
