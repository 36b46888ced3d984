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

/// <summary>Records the envelope and the excursions as hours arrive. It follows Calibration, since any channel may have a calibration function.</summary>
internal sealed class AssessEnvelope(EventStore store, Copies copies) : IRecalculation
{
    public async Task RunAsync(string plant, CancellationToken cancel)
    {
        var (settings, hours, assessment) = (
            await copies.ReadAsync(Feed.Plant, plant, cancel),
            await copies.ReadAsync(Feed.Hours, plant, cancel),
            await copies.ReadAsync(Feed.Assessment, plant, cancel)
        );
        if (
            (settings.State, assessment.State) is not ({ } known, { RulesVersion: RulesVersion.Current } quality)
            || !quality.Inputs.RestsOn(settings.Position, hours.Position)
        )
        {
            return;
        }

        Position[] inputs = [settings.Position, hours.Position, assessment.Position];
        await store.WriteAsync(
            EnvelopeRecord.Stream,
            plant,
            Authorship.Rules,
            record =>
                Derived.IsDue(record.Inputs, record.RulesVersion, inputs, RulesVersion.Current)
                    ?
                    [
                        record.Next(
                            inputs,
                            EnvelopeAssessor.Assess(
                                new PlantOperation(
                                    known,
                                    Methodology.Named(known.Methodology),
                                    hours.State,
                                    quality.Assessment.Functions
                                )
                            )
                        ),
                    ]
                    : [],
            cancel
        );
    }
}
