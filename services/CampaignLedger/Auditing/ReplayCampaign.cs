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
                "replayCampaign",
                "Recompute the campaign from the stored events, now or 'asOf' a time, "
                    + "and compare with what was recorded. 'deep' starts from the raw readings."
            );
        app.MapGet($"{Routes.Plant}/history", HistoryAsync)
            .For(Permission.Read, "getHistory", "Who changed what, when and why.");
        app.MapGet($"{Routes.Plant}/diff", DiffAsync)
            .For(
                Permission.Read,
                "getDiff",
                "The change in tonnes between two times, attributed to the changes that caused it. "
                    + "'campaign' narrows it to one."
            );
    }

    private static async Task<ReplayResult> ReplayAsync(
        string id,
        string campaign,
        string? asOf,
        PlantLog plants,
        CurrentFigures figures,
        StoredEvidence evidence,
        CheckedReadings checkedReadings,
        ReadingsChecker checker,
        CancellationToken cancel,
        bool deep = false
    )
    {
        var time = await ResolveAsync(plants, id, asOf, "asOf", cancel);
        var present = asOf is null ? (await figures.ResultAsync(id, cancel)).State : null;
        if (present is not null && !deep && await checkedReadings.FindAsync(id, cancel) is { } checkpoint)
        {
            // Whatever does not match is replayed again from the first event, so a checkpoint never decides against it.
            using var since = await evidence.HistoryAsync(id, checkpoint, cancel);
            var quick = Replay.Of(since, ReplayBasis.Now(since, campaign, present), campaign, raw: null);
            if (quick.Matches)
            {
                return quick with { CheckedEarlier = checkpoint.Position };
            }
        }

        using var history = await evidence.HistoryAsync(id, cancel);
        var basis = present is null
            ? ReplayBasis.AsOf(history, campaign, time)
            : ReplayBasis.Now(history, campaign, present);
        if (present is not null && basis.LastRecorded is { } recorded)
        {
            checker.CheckUpTo(recorded.Result);
        }

        if (!deep)
        {
            return Replay.Of(history, basis, campaign, raw: null);
        }

        using var blobs = await evidence.FetchAsync(id, history.BlobsUpTo(basis.Inputs), cancel);
        return Replay.Of(history, basis, campaign, new RawReadings(blobs, Upload.Scratch));
    }

    private static async Task<IEnumerable<HistoryEntry>> HistoryAsync(
        string id,
        HttpContext context,
        StoredEvidence evidence,
        CancellationToken cancel
    )
    {
        // The entries are made as the answer is written.
        var history = await evidence.EnteredHistoryAsync(id, cancel);
        context.Response.RegisterForDispose(history);
        if (history.Of(StreamKinds.Plant).Count == 0)
        {
            throw Routes.NoPlant(id);
        }

        var registry = await evidence.AllEventsAsync(StreamKinds.Registry, StreamKinds.AllPlants, cancel);
        var verification = registry.Where(stored => RegistryStream.PlantOf(RegistryStream.Stream.Decode(stored)) == id);
        return ChangeLog.Of([.. StreamKinds.Entered.Select(kind => history.Of(kind).Events()), verification]);
    }

    private static async Task<Diff> DiffAsync(
        string id,
        string from,
        string? to,
        string? campaign,
        PlantLog plants,
        CurrentFigures figures,
        StoredEvidence evidence,
        CancellationToken cancel
    )
    {
        var start = await ResolveAsync(plants, id, from, "from", cancel);
        var end = await ResolveAsync(plants, id, to, "to", cancel);
        BadInputException.Unless(start <= end, "to", "The later time must not be before the earlier one.");
        if (to is null)
        {
            // Now is once the record covers every acknowledged write.
            await figures.ResultAsync(id, cancel);
        }

        using var history = await evidence.HistoryAsync(id, cancel);
        return Attribution.Between(history, start, end, campaign);
    }

    // A time without an offset is the plant's. No time means the end of the record.
    private static async Task<DateTimeOffset> ResolveAsync(
        PlantLog plants,
        string plant,
        string? time,
        string parameter,
        CancellationToken cancel
    )
    {
        if (time is null)
        {
            return DateTimeOffset.MaxValue;
        }

        var settings = await plants.ReadAsync(plant, cancel);
        return PlantClock.For(settings.TimeZone).Resolve(PlantTime.Parse(time), parameter);
    }
}
