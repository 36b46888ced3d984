using Ostwald.Audit.Issuing;
using Ostwald.Contracts.Streams;
using Ostwald.Crediting;
using Ostwald.Plants.Record;
using Ostwald.Quality.Record;
using Ostwald.Reporting.Results;
using Ostwald.Reports;
using Ostwald.ServiceDefaults.Feeds;
using Ostwald.ServiceDefaults.Hosting;
using Ostwald.ServiceDefaults.Http;

namespace Ostwald.Reporting.Downloads;

/// <summary>
/// A plant's inputs, covering every write acknowledged before the call. Hours change often and downloads are rare, so
/// the hours are fetched only when one is asked for.
/// </summary>
internal static class CurrentEvidence
{
    // Two at a time: each report holds a plant's whole life in memory, and keeps a core busy.
    private static readonly SemaphoreSlim ReportSemaphore = new(2);

    public static async Task<IResult> UseAsync(
        string plant,
        HttpContext context,
        Func<PlantEvidence, Task<IResult>> use
    )
    {
        var copies = context.RequestServices.GetRequiredService<Copies>();
        var states = context.RequestServices.GetRequiredService<PlantStates>();
        var peers = context.RequestServices.GetRequiredService<Peers>();
        var cancel = context.RequestAborted;
        var present = await copies.CurrentAsync(
            peers,
            plant,
            () => states.ReadPresentAsync(plant, cancel),
            result => result.Inputs,
            cancel
        );
        if (!await ReportSemaphore.WaitAsync(Waiting.Usual, cancel))
        {
            throw new NotReadyException("Other reports are being written. Ask again.");
        }

        try
        {
            var settings = await copies.ReadCurrentAsync(Feed.Plant, plant, cancel);
            var hours = await copies.ReadCurrentAsync(Feed.Hours, plant, cancel);
            var quality = present.Inputs!.Of(StreamKinds.Quality);
            var qualityEvents = await peers.EventsAsync(quality.Stream, quality.Version, cancel).ToListAsync(cancel);
            var tests = QualityRecord.Stream.Fold(qualityEvents);
            context.Response.Headers.CacheControl = "private, no-store";
            if (settings.State is null)
            {
                throw Routes.NoPlant(plant);
            }

            var inputs = new PlantInputs(settings.State, hours.State, tests);
            var hashes = InputHash.Of([settings.Position, hours.Position, quality]);
            var changes = await copies.ReadCurrentAsync(Feed.Statements, StreamKinds.AllPlants, cancel);
            var evidence = new PlantEvidence(inputs, hashes)
            {
                Now = context.RequestServices.GetRequiredService<TimeProvider>().GetUtcNow(),
                Statements = ListedReductions.StatementsOf(
                    changes.State.Where(change => change.Statement.Plant == plant)
                ),
            };
            return await use(evidence);
        }
        finally
        {
            ReportSemaphore.Release();
        }
    }
}
