using Ostwald.Contracts.Envelopes;
using Ostwald.Contracts.Streams;
using Ostwald.Envelopes.Record;
using Ostwald.Events;
using Ostwald.ServiceDefaults.Access;
using Ostwald.ServiceDefaults.Feeds;
using Ostwald.ServiceDefaults.Hosting;
using Ostwald.ServiceDefaults.Http;
using Ostwald.ServiceDefaults.Store;

namespace Ostwald.OperatingEnvelope.Assessing;

internal static class ReadEnvelope
{
    public static void Map(WebApplication app) =>
        app.MapGet($"{Routes.Plant}/envelope", ReadAsync)
            .For(
                Permission.Read,
                "The permitted ranges, each campaign's excursions, the representativeness test, "
                    + "and how near a baseline is to its 50% limit."
            );

    private static async Task<EnvelopeAssessment> ReadAsync(
        string id,
        EventStore store,
        Copies copies,
        Peers peers,
        CancellationToken cancel
    )
    {
        // The envelope pins Calibration's assessment, and never the quality stream itself.
        var entered = await peers.EnteredAsync(id, Waiting.Usual, cancel);
        var wanted = entered.Where(head => StreamKinds.KindOf(head.Stream) != StreamKinds.Quality).ToList();
        var latest = await copies.UntilAsync(
            id,
            () => store.ReadAsync(EnvelopeRecord.Stream, id, cancel),
            read => read.State.Inputs.Covers(wanted),
            Waiting.Usual,
            cancel
        );
        if (!latest.State.Inputs.Covers(wanted))
        {
            throw Waiting.NotYet(id);
        }

        return latest.State.Assessment;
    }
}
