using Ostwald.Contracts.Messages;
using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Streams;
using Ostwald.Events;
using Ostwald.Events.Keeping;
using Ostwald.Plants;
using Ostwald.Plants.Hours;
using Ostwald.Plants.Methodologies;
using Ostwald.Plants.Record;
using Ostwald.ServiceDefaults.Feeds;

namespace Ostwald.OperatingEnvelope.Assessing;

/// <summary>
/// A plant's settings and hours, with Calibration's assessment of those very settings. The envelope needs that, since
/// any channel may have a calibration function.
/// </summary>
/// <param name="Positions">Of the plant, its readings and its assessment.</param>
internal sealed record EnvelopeInputs(
    Plant Plant,
    PlantReadings Readings,
    AssessmentPublished Quality,
    IReadOnlyList<Position> Positions
)
{
    /// <summary>Null while a change is still on its way through Calibration.</summary>
    public static async Task<EnvelopeInputs?> ReadAsync(LatestStates latest, CancellationToken cancel)
    {
        var settings = await latest.ReadAsync(Feed.Plant, cancel);
        var hours = await latest.ReadAsync(Feed.Hours, cancel);
        var assessment = await latest.ReadAsync(Feed.Assessment, cancel);
        if (settings.State is null || assessment.State is not { RulesVersion: RulesVersion.Current } quality)
        {
            return null;
        }

        var isAssessed = hours.Position.Version > 0 && quality.Inputs.RestsOn(settings.Position);
        Position[] positions = [settings.Position, hours.Position, assessment.Position];
        return isAssessed ? new EnvelopeInputs(settings.State, hours.State, quality, positions) : null;
    }

    public PlantOperation Operation(Memo memo) =>
        new(Plant, Methodology.Named(Plant.Methodology), Readings, Quality.Assessment.Functions, memo);
}
