using Ostwald.Contracts.Messages;
using Ostwald.Contracts.Streams;
using Ostwald.Envelopes;
using Ostwald.Envelopes.Record;
using Ostwald.Events;
using Ostwald.Events.Keeping;
using Ostwald.ServiceDefaults.Calculating;
using Ostwald.ServiceDefaults.Feeds;
using Ostwald.ServiceDefaults.Store;

namespace Ostwald.OperatingEnvelope.Assessing;

/// <summary>
/// Records the envelope and the closed campaigns' excursions, whenever the plant, a calibration function or those
/// campaigns' hours change.
/// </summary>
internal sealed class AssessEnvelope(EventStore store, Copies copies, Calculations calculations) : IRecalculation
{
    public async Task RunAsync(string plant, CancellationToken cancel)
    {
        if (await EnvelopeInputs.ReadAsync(copies, plant, cancel) is not { } inputs)
        {
            return;
        }

        // Copies that are behind the record bring another turn when they catch up.
        var recorded = await store.ReadAsync(EnvelopeRecord.Stream, plant, cancel);
        if (!inputs.Positions.Covers(recorded.State.Inputs))
        {
            return;
        }

        var settled = (
            recorded.Position,
            inputs.Positions.Of(StreamKinds.Plant),
            inputs.Operation(Memo.None).SettledReadingsFingerprint()
        );
        if (!await calculations.IsDoneAsync(plant, settled, cancel))
        {
            await calculations.OnceAsync(plant, settled, AssessAsync, cancel);
        }

        async Task<IPublication?> AssessAsync(Memo memo)
        {
            var operation = inputs.Operation(memo);
            var assessment = EnvelopeAssessor.Assess(operation);
            await store.WriteAsync(
                EnvelopeRecord.Stream,
                plant,
                Authorship.Rules,
                record =>
                    inputs.Positions.Covers(record.Inputs)
                        ? record.Decide(inputs.Positions, operation, assessment)
                        : throw Calculations.Overtaken(plant),
                cancel
            );
            return null;
        }
    }
}
