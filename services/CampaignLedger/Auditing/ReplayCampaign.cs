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

namespace Ostwald.CampaignLedger.Auditing;

/// <summary>An auditor's questions of the stored events.</summary>
internal static class ReplayCampaign
{
    public static void Map(WebApplication app)
    {
        app.MapGet($"{Routes.Campaign}/replay", ReplayAsync)
            .For(
                Permission.Read,
                "Recompute the campaign from the stored events, now or 'asOf' a time, "
                    + "and compare with what was recorded. 'deep' starts from the raw readings."
            );
        app.MapGet($"{Routes.Plant}/history", HistoryAsync).For(Permission.Read, "Who changed what, when and why.");
        app.MapGet($"{Routes.Plant}/diff", DiffAsync)
            .For(
                Permission.Read,
                "The change in tonnes between two times, attributed to the changes that caused it. "
                    + "'campaign' narrows it to one."
            );
    }

    private static async Task<ReplayResult> ReplayAsync(
        string id,
        string campaign,
        string? asOf,
        HttpContext context,
        StoredEvidence evidence,
        CancellationToken cancel,
        bool deep = false
    )
    {
        var time = await ResolveAsync(id, asOf, "asOf", context);
        var history = await evidence.HistoryAsync(id, cancel);
        var recorded = history.ResultAsOf(time);
        if (!deep)
        {
            return Replay.Of(history, recorded, campaign, raw: null);
        }

        using var blobs = await evidence.FetchAsync(id, history.BlobsUpTo(recorded.Inputs), cancel);
        return Replay.Of(history, recorded, campaign, new RawReadings(blobs, Upload.Scratch));
    }

    private static async Task<IReadOnlyList<HistoryEntry>> HistoryAsync(
        string id,
        StoredEvidence evidence,
        CancellationToken cancel
    )
    {
        var streams = await Task.WhenAll(StreamKinds.Entered.Select(kind => evidence.AllEventsAsync(kind, id, cancel)));
        var entered = streams.SelectMany(events => events).ToList();
        if (!entered.Exists(stored => StreamKinds.KindOf(stored.Stream) == StreamKinds.Plant))
        {
            throw Routes.NoPlant(id);
        }

        var registry = await evidence.AllEventsAsync(StreamKinds.Registry, StreamKinds.AllPlants, cancel);
        var verification = registry.Where(stored => RegistryStream.PlantOf(RegistryStream.Stream.Decode(stored)) == id);
        return ChangeLog.Of([.. entered, .. verification]);
    }

    private static async Task<Diff> DiffAsync(
        string id,
        string from,
        string? to,
        string? campaign,
        HttpContext context,
        StoredEvidence evidence,
        CancellationToken cancel
    )
    {
        var start = await ResolveAsync(id, from, "from", context);
        var end = await ResolveAsync(id, to, "to", context);
        BadInputException.Unless(start <= end, "to", "The later time must not be before the earlier one.");
        return Attribution.Between(await evidence.HistoryAsync(id, cancel), start, end, campaign);
    }

    // A time without an offset is the plant's. No time means now, once the record covers every acknowledged write.
    private static async Task<DateTimeOffset> ResolveAsync(
        string plant,
        string? time,
        string parameter,
        HttpContext context
    )
    {
        var services = context.RequestServices;
        if (time is null)
        {
            await services.GetRequiredService<CurrentFigures>().ResultAsync(plant, context.RequestAborted);
            return DateTimeOffset.MaxValue;
        }

        var settings = await services.GetRequiredService<PlantLog>().ReadAsync(plant, context.RequestAborted);
        return PlantClock.For(settings.TimeZone).Resolve(PlantTime.Parse(time), parameter);
    }
}
