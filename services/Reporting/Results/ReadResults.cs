using System.Globalization;
using Microsoft.AspNetCore.Http.HttpResults;
using Ostwald.Contracts.Refusals;
using Ostwald.Contracts.Results;
using Ostwald.Contracts.Streams;
using Ostwald.Events;
using Ostwald.ServiceDefaults.Access;
using Ostwald.ServiceDefaults.Feeds;
using Ostwald.ServiceDefaults.Hosting;
using Ostwald.ServiceDefaults.Http;

namespace Ostwald.Reporting.Results;

/// <summary>
/// A result follows a write by a moment. So it says which positions it covers and whether it is behind, and a client
/// can wait for one.
/// </summary>
internal static class ReadResults
{
    private const int MaxWaitSeconds = 120;

    // A plant that has only just been registered has no result yet.
    private static readonly TimeSpan FirstResultWithin = TimeSpan.FromSeconds(10);

    public static void Map(WebApplication app) =>
        app.MapGet($"{Routes.Plant}/results", ReadAsync)
            .Produces(StatusCodes.Status307TemporaryRedirect)
            .For(
                Permission.Read,
                "getResults",
                "The plant's figures and findings. "
                    + "'after' (stream@version, from a write's answer) waits for a result that covers it; "
                    + "'wait' is how many seconds, and by itself waits for every write so far."
            );

    private static async Task<Results<Ok<PlantResult>, RedirectHttpResult>> ReadAsync(
        string id,
        string[] after,
        int? wait,
        string? methodology,
        Copies copies,
        PlantStates states,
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
        var required = Array.ConvertAll(after, position => Parse(id, position));
        var heads = await FindHeadsAsync(id, peers, TimeSpan.FromSeconds(wait ?? 0), cancel);

        var waitsForEveryWrite = wait is not null && required.Length == 0;
        var awaited = waitsForEveryWrite ? heads ?? [] : required;
        var usualWait = required.Length > 0 ? Waiting.Usual : FirstResultWithin;
        var within = wait is { } seconds ? TimeSpan.FromSeconds(seconds) : usualWait;
        var result = await copies.UntilAsync(
            id,
            () => states.ReadPresentAsync(id, cancel),
            latest => latest is not null && latest.Inputs.Covers(awaited),
            within,
            cancel
        );
        if (result is null || !result.Inputs.Covers(required))
        {
            throw Waiting.NotYet(id);
        }

        return TypedResults.Ok(result with { Behind = heads is null || !result.Inputs.Covers(heads) });
    }

    // Null while an owner is down. The last result is still worth having then, marked as possibly behind.
    private static async Task<IReadOnlyList<Position>?> FindHeadsAsync(
        string plant,
        Peers peers,
        TimeSpan patience,
        CancellationToken cancel
    )
    {
        try
        {
            return await peers.EnteredAsync(plant, patience, cancel);
        }
        catch (Exception fault) when (Problems.IsOutage(fault))
        {
            return null;
        }
    }

    private static Position Parse(string plant, string position)
    {
        var streams = StreamKinds.Entered.Select(kind => StreamKinds.Name(kind, plant));
        if (
            position.Split('@') is [var stream, var digits]
            && streams.Contains(stream)
            && long.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out var version)
        )
        {
            return new Position(stream, version, "");
        }

        throw BadInputException.At(
            "after",
            $"{Quoted.Text(position)} is not a position of this plant, such as readings/{plant}@12."
        );
    }
}
