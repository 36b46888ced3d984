using Ostwald.Audit.History;
using Ostwald.Audit.Replaying;
using Ostwald.Audit.Verifying;
using Ostwald.CampaignLedger.Calculating;
using Ostwald.CampaignLedger.Plants;
using Ostwald.Contracts.Auditing;
using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Refusals;
using Ostwald.Contracts.Streams;
using Ostwald.Plants.Time;
using Ostwald.ServiceDefaults.Access;
using Ostwald.ServiceDefaults.Http;
using Ostwald.ServiceDefaults.Store;

namespace Ostwald.CampaignLedger.Auditing;

/// <summary>An auditor's questions of the stored events.</summary>
internal static class ReplayCampaign
{
    public static void Map(WebApplication app)
    {
        app.MapGet($"{ChangeCampaigns.Route}/replay", ReplayAsync)
            .For(
                Permission.Read,
                "Recompute the campaign from the stored events, now or 'asOf' a time, and compare with what was recorded. 'deep' starts from the raw readings."
            );
        app.MapGet($"{Routes.Plant}/history", HistoryAsync).For(Permission.Read, "Who changed what, when and why.");
        app.MapGet($"{Routes.Plant}/diff", DiffAsync)
            .For(
                Permission.Read,
                "The change in tonnes between two times, attributed to the changes that caused it. 'campaign' narrows it to one."
            );
    }

    /// <summary>A time without an offset is the plant's. With none given, the record once it covers every acknowledged write.</summary>
    public static async Task<DateTimeOffset> ResolveAsync(string plant, string? time, string name, HttpContext context)
    {
        if (time is not null)
        {
            return PlantClock
                .For(
                    (
                        await context
                            .RequestServices.GetRequiredService<PlantLog>()
                            .ReadAsync(plant, context.RequestAborted)
                    ).TimeZone
                )
                .Resolve(PlantTime.Parse(time), name);
        }

        await context.RequestServices.GetRequiredService<CurrentFigures>().ResultAsync(plant, context.RequestAborted);
        return DateTimeOffset.MaxValue;
    }

    private static async Task<ReplayResult> ReplayAsync(
        string id,
        string campaign,
        string? asOf,
        HttpContext context,
        Records records,
        CancellationToken cancel,
        bool deep = false
    )
    {
        var time = await ResolveAsync(id, asOf, "asOf", context);
        var history = await records.HistoryAsync(id, cancel);
        var recorded = history.ResultAsOf(time);
        using var blobs = deep ? await records.FetchAsync(id, history.BlobsUpTo(recorded.Inputs), cancel) : null;
        return Replay.Of(history, recorded, campaign, blobs is null ? null : new RawReadings(blobs, Upload.Scratch));
    }

    private static async Task<IReadOnlyList<HistoryEntry>> HistoryAsync(
        string id,
        Records records,
        EventStore store,
        CancellationToken cancel
    )
    {
        var entered = await Task.WhenAll(
            StreamKinds.Entered.Select(kind =>
                records.EventsAsync(new Position(StreamKinds.Name(kind, id), long.MaxValue, ""), cancel)
            )
        );
        var registry = await records.EventsAsync(
            new Position(StreamKinds.Name(StreamKinds.Registry, StreamKinds.AllPlants), long.MaxValue, ""),
            cancel
        );
        return entered[0].Count == 0
            ? throw Routes.NoPlant(id)
            : ChangeLog.Of([
                .. entered.SelectMany(events => events),
                .. registry.Where(stored => Registry.PlantOf(Registry.Stream.Decode(stored)) == id),
            ]);
    }

    private static async Task<Diff> DiffAsync(
        string id,
        string from,
        string? to,
        string? campaign,
        HttpContext context,
        Records records,
        CancellationToken cancel
    )
    {
        var (start, end) = (await ResolveAsync(id, from, "from", context), await ResolveAsync(id, to, "to", context));
        BadInputException.Unless(start <= end, "to", "The later time must not be before the earlier one.");
        return Attribution.Between(await records.HistoryAsync(id, cancel), start, end, campaign);
    }
}
