using Ostwald.Contracts.Envelopes;
using Ostwald.Contracts.Streams;
using Ostwald.Envelopes;
using Ostwald.ServiceDefaults.Access;
using Ostwald.ServiceDefaults.Calculating;
using Ostwald.ServiceDefaults.Feeds;
using Ostwald.ServiceDefaults.Hosting;
using Ostwald.ServiceDefaults.Http;

namespace Ostwald.OperatingEnvelope.Assessing;

internal static class ReadEnvelope
{
    public static void Map(WebApplication app) =>
        app.MapGet($"{Routes.Plant}/envelope", ReadAsync)
            .For(
                Permission.Read,
                "getEnvelope",
                "The permitted ranges, each campaign's excursions, the representativeness test, "
                    + "and how near a baseline is to its 50% limit."
            );

    private static async Task<EnvelopeAssessment> ReadAsync(
        string id,
        Calculations calculations,
        Copies copies,
        PlantStates states,
        Peers peers,
        CancellationToken cancel
    )
    {
        // The assessment says how far the tests reach. The hours may be past those that it was made from.
        var inputs = await copies.CurrentAsync(
            peers,
            id,
            async () => await EnvelopeInputs.ReadAsync(await states.OfAsync(id, cancel), cancel),
            read => [.. read.Positions, read.Quality.Inputs.Of(StreamKinds.Quality)],
            cancel
        );
        return EnvelopeAssessor.Assess(inputs.Operation(await calculations.MemoAsync(id, cancel)));
    }
}
