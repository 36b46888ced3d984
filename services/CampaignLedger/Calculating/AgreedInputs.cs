using Ostwald.Contracts.Envelopes;
using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Quality;
using Ostwald.Contracts.Streams;
using Ostwald.Crediting;
using Ostwald.Events;
using Ostwald.Plants;
using Ostwald.Plants.Hours;
using Ostwald.Plants.Methodologies;
using Ostwald.Plants.Record;
using Ostwald.ServiceDefaults.Feeds;
using Ostwald.ServiceDefaults.Store;

namespace Ostwald.CampaignLedger.Calculating;

/// <summary>
/// A plant, its hours and both assessments, all resting on the same versions. No figure is ever made from a mixture.
/// </summary>
internal sealed record AgreedInputs(
    Plant Plant,
    PlantReadings Readings,
    QualityAssessment Quality,
    EnvelopeAssessment Conditions,
    IReadOnlyList<Position> Positions
)
{
    /// <summary>Null while a change is still on its way through the services.</summary>
    public static async Task<AgreedInputs?> ReadAsync(
        EventStore store,
        Copies copies,
        string id,
        CancellationToken cancel
    )
    {
        var plant = await store.ReadAsync(PlantStream.Stream, id, cancel);
        var envelope = await copies.ReadAsync(Feed.Envelope, id, cancel);
        var assessment = await copies.ReadAsync(Feed.Assessment, id, cancel);
        if (plant.State is null || envelope.State is null || assessment.State is null)
        {
            return null;
        }

        // The envelope comes last in the chain, so it names the versions that all the others must have.
        var envelopeInputs = envelope.State.Inputs;
        if (
            envelope.State.RulesVersion != RulesVersion.Current
            || !envelopeInputs.RestsOn(plant.Position, assessment.Position)
        )
        {
            return null;
        }

        var hours = await copies.ReadAsync(Feed.Hours, id, cancel);
        if (!envelopeInputs.RestsOn(hours.Position))
        {
            return null;
        }

        Position[] positions = [.. assessment.State.Inputs, assessment.Position, envelope.Position];
        return new AgreedInputs(
            plant.State,
            hours.State,
            assessment.State.Assessment,
            envelope.State.Assessment,
            positions
        );
    }

    public Ledger Calculate()
    {
        var operation = new PlantOperation(Plant, Methodology.Named(Plant.Methodology), Readings, Quality.Functions);
        return new Ledger(operation, Quality, Conditions);
    }
}
