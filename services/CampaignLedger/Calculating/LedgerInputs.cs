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
    public static async Task<LedgerInputs?> ReadAsync(
        EventStore store,
        Copies copies,
        string id,
        CancellationToken cancel
    )
    {
        var plant = await store.ReadAsync(PlantStream.Stream, id, cancel);
        var assessment = await copies.ReadAsync(Feed.Assessment, id, cancel);
        if (
            plant.State is null
            || assessment.State is not { RulesVersion: RulesVersion.Current } assessed
            || !assessed.Inputs.RestsOn(plant.Position)
        )
        {
            return null;
        }

        var hours = await copies.ReadAsync(Feed.Hours, id, cancel);
        var tests = await TestsAsync(copies, assessed.Inputs.Of(StreamKinds.Quality), cancel);
        if (hours.Position.Version == 0 || !assessed.Inputs.RestsOn(tests.Position))
        {
            return null;
        }

        var envelope = await copies.HeadAsync(Feed.Envelope, id, cancel);
        Position[] positions = [plant.Position, hours.Position, tests.Position, assessment.Position, envelope];
        return new LedgerInputs(new PlantInputs(plant.State, hours.State, tests.State), assessed, positions);
    }

    // Tests are not followed on the bus. An assessment says how far they reach, and they are fetched when that moves.
    private static async Task<Folded<QualityRecord>> TestsAsync(
        Copies copies,
        Position assessed,
        CancellationToken cancel
    )
    {
        var plant = StreamKinds.PlantOf(assessed.Stream);
        var tests = await copies.ReadAsync(TestFeed.Tests, plant, cancel);
        if (tests.Position.Version < assessed.Version)
        {
            tests = await copies.ReadCurrentAsync(TestFeed.Tests, plant, cancel);
        }

        // During a rollout, the replica that was asked may be of a release that does not publish tests.
        return tests.Position.Version >= assessed.Version
            ? tests
            : throw new NotReadyException($"Calibration has not given the tests of {plant} yet.");
    }
}
