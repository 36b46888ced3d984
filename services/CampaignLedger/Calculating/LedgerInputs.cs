using Ostwald.Contracts.Messages;
using Ostwald.Contracts.Streams;
using Ostwald.Crediting;
using Ostwald.Events;
using Ostwald.Plants;
using Ostwald.Plants.Record;
using Ostwald.Quality.Record;
using Ostwald.ServiceDefaults.Feeds;
using Ostwald.ServiceDefaults.Http;
using Ostwald.ServiceDefaults.Store;

namespace Ostwald.CampaignLedger.Calculating;

/// <summary>
/// A plant's settings, hours and tests, as this service has them. The settings and tests are exactly those that
/// Calibration has assessed, so no figure is ever made from a mixture.
/// </summary>
/// <param name="Positions">Of the plant, its readings, its tests, its assessment and its envelope.</param>
internal sealed record LedgerInputs(
    PlantInputs Entered,
    AssessmentPublished Assessment,
    IReadOnlyList<Position> Positions
)
{
    /// <summary>Null while a change is still on its way through the services.</summary>
    public static async Task<LedgerInputs?> ReadAsync(LatestStates latest, CancellationToken cancel)
    {
        var plant = await latest.ReadAsync(PlantStream.Stream, cancel);
        var assessment = await latest.ReadAsync(Feed.Assessment, cancel);
        if (
            plant.State is null
            || assessment.State is not { RulesVersion: RulesVersion.Current } assessed
            || !assessed.Inputs.RestsOn(plant.Position)
        )
        {
            return null;
        }

        var hours = await latest.ReadAsync(Feed.Hours, cancel);
        var tests = await TestsAsync(latest, assessed.Inputs.Of(StreamKinds.Quality), cancel);
        if (hours.Position.Version == 0 || !assessed.Inputs.RestsOn(tests.Position))
        {
            return null;
        }

        var envelope = latest.HeadOf(Feed.Envelope);
        Position[] positions = [plant.Position, hours.Position, tests.Position, assessment.Position, envelope];
        return new LedgerInputs(new PlantInputs(plant.State, hours.State, tests.State), assessed, positions);
    }

    // Tests are not followed on the bus. An assessment says how far they reach, and they are fetched when that moves.
    private static async Task<Folded<QualityRecord>> TestsAsync(
        LatestStates latest,
        Position assessed,
        CancellationToken cancel
    )
    {
        var tests = await latest.ReadAsync(TestFeed.Tests, cancel);
        if (tests.Position.Version < assessed.Version)
        {
            tests = await latest.FetchAsync(TestFeed.Tests, cancel);
        }

        // During a rollout, the replica that was asked may be of a release that does not publish tests.
        return tests.Position.Version >= assessed.Version
            ? tests
            : throw new NotReadyException($"Calibration has not given the tests of {latest.Plant} yet.");
    }
}
