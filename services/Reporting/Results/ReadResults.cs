using System.Diagnostics;
using System.Globalization;
using Microsoft.AspNetCore.Http.HttpResults;
using Ostwald.Contracts.Refusals;
using Ostwald.Contracts.Results;
using Ostwald.Contracts.Streams;
using Ostwald.Events;
using Ostwald.Plants.Record;
using Ostwald.ServiceDefaults.Access;
using Ostwald.ServiceDefaults.Feeds;
using Ostwald.ServiceDefaults.Hosting;
using Ostwald.ServiceDefaults.Http;

namespace Ostwald.Reporting.Results;

/// <summary>Eventual, but never vague: a result says which positions it covers and whether it is behind, and a client can wait for one.</summary>
internal static class ReadResults
{
    private const int MaxWaitSeconds = 120;
    private const int FirstResultSeconds = 10;
    private const int ReconnectSeconds = 5;

    public static void Map(WebApplication app) =>
        app.MapGet($"{Routes.Plant}/results", ReadAsync)
            .For(
                Permission.Read,
                "The plant's figures and findings. 'after' (stream@version, from a write's answer) waits for a result that covers it; 'wait' is how many seconds, and by itself waits for every write so far."
            );

    private static async Task<Results<Ok<PlantResult>, RedirectHttpResult>> ReadAsync(
        string id,
        string[] after,
        int? wait,
        string? methodology,
        Copies copies,
        Peers peers,
        CancellationToken cancel
    )
    {
        if (methodology is not null)
        {
            return TypedResults.Redirect(
                $"calculation?methodology={Uri.EscapeDataString(methodology)}",
                preserveMethod: true
            );
        }

        BadInputException.Unless(
            wait is null or (>= 0 and <= MaxWaitSeconds),
            "wait",
            $"Wait from 0 to {MaxWaitSeconds} seconds."
        );
        var named = Array.ConvertAll(after, position => Parse(id, position));
        var heads = await HeadsAsync(id, peers, TimeSpan.FromSeconds(Math.Min(wait ?? 0, ReconnectSeconds)), cancel);
        var wanted =
            named.Length > 0 ? named
            : wait is null ? []
            : heads ?? [];
        var within = TimeSpan.FromSeconds(wait ?? (named.Length > 0 ? Waiting.Usual.TotalSeconds : FirstResultSeconds));
        var result = await copies.UntilAsync(
            id,
            async () => (await copies.ReadAsync(Feed.Result, id, cancel)).State,
            read => read?.Inputs.Covers(wanted) == true,
            within,
            cancel
        );
        return result?.Inputs.Covers(named) == true
            ? TypedResults.Ok(result with { Behind = heads is null || !result.Inputs.Covers(heads) })
            : throw Waiting.NotYet(id);
    }

    // With an owner down, the last result is still worth having, marked as possibly behind.
    // But the line to one that has just started fails until its next attempt to connect, so a caller who waits is given that time.
    private static async Task<IReadOnlyList<Position>?> HeadsAsync(
        string plant,
        Peers peers,
        TimeSpan patience,
        CancellationToken cancel
    )
    {
        for (var started = Stopwatch.GetTimestamp(); ; await Task.Delay(TimeSpan.FromMilliseconds(200), cancel))
        {
            try
            {
                return await peers.EnteredAsync(plant, cancel);
            }
            catch (Exception fault) when (Problems.IsOutage(fault))
            {
                if (Stopwatch.GetElapsedTime(started) >= patience)
                {
                    return null;
                }
            }
        }
    }

    private static Position Parse(string plant, string position) =>
        position.Split('@') is [var stream, var text]
        && StreamKinds.Entered.Any(kind => StreamKinds.Name(kind, plant) == stream)
        && long.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var version)
            ? new Position(stream, version, "")
            : throw BadInputException.At(
                "after",
                $"{Quoted.Text(position)} is not a position of this plant, such as readings/{plant}@12."
            );
}
