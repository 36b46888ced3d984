using Ostwald.Contracts.Streams;
using Ostwald.Crediting;
using Ostwald.Plants.Record;
using Ostwald.Quality.Record;
using Ostwald.Reports;
using Ostwald.ServiceDefaults.Feeds;
using Ostwald.ServiceDefaults.Hosting;
using Ostwald.ServiceDefaults.Http;

namespace Ostwald.Reporting.Downloads;

/// <summary>A plant's inputs, covering every write acknowledged before the call. Downloads are rare and new hours are not, so the hours are fetched when asked for.</summary>
internal static class CurrentEvidence
{
    // Each holds a plant's whole life in memory, and keeps a core busy.
    private static readonly SemaphoreSlim Places = new(2);

    public static async Task<IResult> UseAsync(
        string plant,
        HttpContext context,
        Func<PlantEvidence, Task<IResult>> use
    )
    {
        var (copies, peers, cancel) = (
            context.RequestServices.GetRequiredService<Copies>(),
            context.RequestServices.GetRequiredService<Peers>(),
            context.RequestAborted
        );
        var recorded = await copies.CurrentAsync(
            peers,
            plant,
            async () => (await copies.ReadAsync(Feed.Result, plant, cancel)).State,
            result => result.Inputs,
            cancel
        );
        if (!await Places.WaitAsync(Waiting.Usual, cancel))
        {
            throw new NotReadyException("Other reports are being written. Ask again.");
        }

        try
        {
            var (settings, hours, quality) = (
                await copies.ReadCurrentAsync(Feed.Plant, plant, cancel),
                await copies.ReadCurrentAsync(Feed.Hours, plant, cancel),
                recorded.Inputs!.Of(StreamKinds.Quality)
            );
            var tests = QualityRecord.Stream.Fold(
                await peers.EventsAsync(quality.Stream, quality.Version, cancel).ToListAsync(cancel)
            );
            context.Response.Headers.CacheControl = "private, no-store";
            return await use(
                new PlantEvidence(
                    new PlantInputs(settings.State ?? throw Routes.NoPlant(plant), hours.State, tests),
                    [
                        .. new[] { settings.Position, hours.Position, quality }
                            .Where(position => position.Version > 0)
                            .Select(position => new InputHash($"{position}", position.Hash)),
                    ]
                )
            );
        }
        finally
        {
            Places.Release();
        }
    }
}
