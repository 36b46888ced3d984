using Ostwald.Contracts.Streams;
using Ostwald.Envelopes;
using Ostwald.Envelopes.Record;
using Ostwald.Events;
using Ostwald.Plants;
using Ostwald.Plants.Hours;
using Ostwald.Plants.Methodologies;
using Ostwald.Plants.Record;
using Ostwald.ServiceDefaults.Feeds;
using Ostwald.ServiceDefaults.Store;

namespace Ostwald.OperatingEnvelope.Assessing;

/// <summary>
/// Records the envelope and the excursions as hours arrive. It follows Calibration, since any channel may have a
/// calibration function.
/// </summary>
internal sealed class AssessEnvelope(EventStore store, Copies copies) : IRecalculation
{
    public async Task RunAsync(string plant, CancellationToken cancel)
    {
        var settings = await copies.ReadAsync(Feed.Plant, plant, cancel);
        var hours = await copies.ReadAsync(Feed.Hours, plant, cancel);
        var assessment = await copies.ReadAsync(Feed.Assessment, plant, cancel);
        if (settings.State is not { } known || assessment.State is not { } quality)
        {
            return;
        }

        // Wait until Calibration has assessed these very settings and hours, under these rules.
        if (quality.RulesVersion != RulesVersion.Current || !quality.Inputs.RestsOn(settings.Position, hours.Position))
        {
            return;
        }

        Position[] inputs = [settings.Position, hours.Position, assessment.Position];
        await store.WriteAsync(EnvelopeRecord.Stream, plant, Authorship.Rules, Decide, cancel);

        IEnumerable<object> Decide(EnvelopeRecord record)
        {
            if (!Derived.IsDue(record.Inputs, record.RulesVersion, inputs, RulesVersion.Current))
            {
                return [];
            }

            var methodology = Methodology.Named(known.Methodology);
            var operation = new PlantOperation(known, methodology, hours.State, quality.Assessment.Functions);
            return [record.Next(inputs, EnvelopeAssessor.Assess(operation))];
        }
    }
}
