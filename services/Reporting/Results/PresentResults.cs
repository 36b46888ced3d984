using Ostwald.Contracts.Results;
using Ostwald.Crediting.Record;
using Ostwald.Plants.Record;
using Ostwald.ServiceDefaults.Feeds;

namespace Ostwald.Reporting.Results;

/// <summary>A plant's present result: its last recorded one, with what the hours since then have changed.</summary>
internal static class PresentResults
{
    /// <summary>Null before the plant's first result.</summary>
    public static async Task<PlantResult?> ReadPresentAsync(
        this PlantStates states,
        string plant,
        CancellationToken cancel
    )
    {
        var latest = await states.OfAsync(plant, cancel);
        var recorded = await latest.ReadAsync(Feed.Result, cancel);
        var figures = await latest.ReadAsync(Feed.Figures, cancel);
        return PresentFigures.Of(recorded.State, recorded.Position, figures.State);
    }
}
