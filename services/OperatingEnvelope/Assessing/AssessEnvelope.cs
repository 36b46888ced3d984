using Ostwald.Contracts.Streams;
using Ostwald.Envelopes;
using Ostwald.Envelopes.Record;
using Ostwald.Events.Keeping;
using Ostwald.ServiceDefaults.Calculating;
using Ostwald.ServiceDefaults.Feeds;

namespace Ostwald.OperatingEnvelope.Assessing;

/// <summary>
/// Records the envelope and the closed campaigns' excursions, whenever the plant, a calibration function or those
/// campaigns' hours change.
/// </summary>
internal sealed class AssessEnvelope(PlantStates states, Assessments assessments) : IRecalculation
{
    public async Task RunAsync(string plant, CancellationToken cancel)
    {
        var latest = await states.OfAsync(plant, cancel);
        if (await EnvelopeInputs.ReadAsync(latest, cancel) is not { } inputs)
        {
            return;
        }

        var settled = (
            inputs.Positions.Of(StreamKinds.Plant),
            inputs.Operation(Memo.None).SettledReadingsFingerprint()
        );
        await assessments.RecordAsync(EnvelopeRecord.Stream, latest, inputs.Positions, settled, Assess, cancel);

        Func<EnvelopeRecord, IEnumerable<object>> Assess(Memo memo)
        {
            var operation = inputs.Operation(memo);
            var assessment = EnvelopeAssessor.Assess(operation);
            return record => record.Decide(inputs.Positions, operation, assessment);
        }
    }
}
