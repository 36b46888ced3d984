using Ostwald.Contracts.Results;
using Ostwald.Crediting.Record;
using Ostwald.Plants.Record;
using Ostwald.ServiceDefaults.Feeds;

namespace Ostwald.Reporting.Results;

/// <summary>A plant's present result: its last recorded one, with what the hours since then have changed.</summary>
internal static class PresentResults
{
    /// <summary>Null before the plant's first result.</summary>
    public static async Task<PlantResult?> ReadPresentAsync(this Copies copies, string plant, CancellationToken cancel)
    {
        var recorded = await copies.ReadAsync(Feed.Result, plant, cancel);
        var figures = await copies.ReadAsync(Feed.Figures, plant, cancel);
        return PresentFigures.Of(recorded.State, recorded.Position, figures.State);
    }
}
