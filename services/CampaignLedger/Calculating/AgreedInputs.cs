using Ostwald.Contracts.Envelopes;
using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Quality;
using Ostwald.Contracts.Streams;
using Ostwald.Events;
using Ostwald.Plants.Hours;
using Ostwald.Plants.Record;
using Ostwald.ServiceDefaults.Feeds;
using Ostwald.ServiceDefaults.Store;

namespace Ostwald.CampaignLedger.Calculating;

/// <summary>A plant, its hours and both assessments, all resting on the same versions. No figure is ever made from a mixture.</summary>
public sealed record AgreedInputs(
    Plant Plant,
    PlantReadings Readings,
    QualityAssessment Quality,
    EnvelopeAssessment Conditions,
    IReadOnlyList<Position> Positions
)
{
    /// <summary>Null while a change is still on its way through the services.</summary>
    public static async Task<AgreedInputs?> ReadAsync(
        Copies copies,
        Folded<Plant?> plant,
        string rulesVersion,
        CancellationToken cancel
    )
    {
        var id = StreamKinds.PlantOf(plant.Position.Stream);
        var (envelope, assessment) = (
            await copies.ReadAsync(Feed.Envelope, id, cancel),
            await copies.ReadAsync(Feed.Assessment, id, cancel)
        );
        if (
            (plant.State, envelope.State, assessment.State) is not ({ } settings, { } conditions, { } quality)
            || !conditions.Inputs.RestsOn(plant.Position, assessment.Position)
            || conditions.RulesVersion != rulesVersion
        )
        {
            return null;
        }

        var hours = await copies.ReadAsync(Feed.Hours, id, cancel);
        return conditions.Inputs.RestsOn(hours.Position)
            ? new AgreedInputs(
                settings,
                hours.State,
                quality.Assessment,
                conditions.Assessment,
                [.. quality.Inputs, assessment.Position, envelope.Position]
            )
            : null;
    }
}
