using Ostwald.Contracts.Json;
using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Streams;
using Ostwald.Events;
using Ostwald.Plants.Settings;
using Ostwald.Plants.Time;

namespace Ostwald.Plants.Record;

/// <summary>A plant's own stream, which folds to the plant without its mapping.</summary>
public static class PlantStream
{
    public static StreamDefinition<Plant?> Stream { get; } =
        new(
            StreamKinds.Plant,
            null,
            Evolve,
            new Dictionary<string, Type>
            {
                ["plant_registered"] = typeof(PlantRegistered),
                ["settings_changed"] = typeof(SettingsChanged),
                ["campaign_started"] = typeof(CampaignStarted),
                ["campaign_closed"] = typeof(CampaignClosed),
                ["campaign_corrected"] = typeof(CampaignCorrected),
                ["campaign_removed"] = typeof(CampaignRemoved),
                ["record_kept"] = typeof(RecordKept),
                ["plant_archived"] = typeof(PlantArchived),
                ["cbam_inputs_stated"] = typeof(CbamInputsStated),
                ["cbam_parties_stated"] = typeof(CbamPartiesStated),
            }
        );

    /// <summary>
    /// The events that bring a <c>plant.json</c> into the record. Campaigns and records that it does not mention stay,
    /// and a campaign that it leaves without an end is not reopened: the file may be older than the record.
    /// </summary>
    public static IReadOnlyList<object> Accept(Plant? known, Plant stated, DateTimeOffset now)
    {
        var clock = PlantClock.For(stated.TimeZone);
        var events = new List<object>();
        var settings = SettingsOf(stated);
        if (known is null)
        {
            events.Add(new PlantRegistered(settings));
        }
        else if (!OstwaldJson.Same(SettingsOf(known), settings))
        {
            events.Add(new SettingsChanged(settings));
        }

        var recorded = known?.Campaigns ?? [];
        foreach (var campaign in stated.Campaigns)
        {
            var before = recorded.FirstOrDefault(other => other.Id == campaign.Id);
            var after = WithoutReopening(before, campaign).AsOf(clock, now);
            events.AddRange(Accept(before, after));
        }

        CampaignCheck.CheckAgainstRecord(stated.Campaigns, recorded, clock);

        var newRecords = stated.Records.Except(known?.Records ?? []);
        events.AddRange(newRecords.Select(record => new RecordKept(record)));
        events.AddRange(CbamEvents.Accept(known?.Cbam, stated.Cbam));
        return events;
    }

    /// <summary>
    /// The events that turn <paramref name="before"/>, which is null for a new one, into the campaign.
    /// </summary>
    public static IEnumerable<object> Accept(Campaign? before, Campaign campaign)
    {
        if (before is null)
        {
            return Enter(campaign);
        }

        if (OstwaldJson.Same(before, campaign))
        {
            return [];
        }

        if (OnlyCloses(before, campaign))
        {
            return [new CampaignClosed(campaign.Id, campaign.End!.Value)];
        }

        return [new CampaignCorrected(campaign)];
    }

    public static bool IsCorrection(object change) =>
        change
            is SettingsChanged
                or CampaignCorrected
                or CampaignRemoved
                or CbamInputsStated { IsCorrection: true }
                or CbamPartiesStated { IsCorrection: true };

    private static Plant SettingsOf(Plant plant) =>
        plant with
        {
            Readings = null,
            Campaigns = [],
            Records = [],
            Archived = null,
            Cbam = null,
        };

    private static Campaign WithoutReopening(Campaign? before, Campaign campaign) =>
        campaign.End is null && before is { Open: false } ? campaign with { End = before.End, Open = false } : campaign;

    private static IEnumerable<object> Enter(Campaign campaign)
    {
        if (campaign.Open)
        {
            return [new CampaignStarted(campaign)];
        }

        var asStarted = campaign with { End = null, Open = true };
        return [new CampaignStarted(asStarted), new CampaignClosed(campaign.Id, campaign.End!.Value)];
    }

    private static bool OnlyCloses(Campaign before, Campaign after) =>
        before.Open && !after.Open && OstwaldJson.Same(before with { End = after.End, Open = false }, after);

    private static Plant? Evolve(Plant? plant, object change)
    {
        if (plant is null)
        {
            return change is PlantRegistered registered ? registered.Settings : throw OutOfPlace(change);
        }

        return change switch
        {
            SettingsChanged(var settings) => settings with
            {
                Campaigns = plant.Campaigns,
                Records = plant.Records,
                Cbam = plant.Cbam,
            },
            CampaignStarted(var campaign) => plant with { Campaigns = [.. plant.Campaigns, campaign] },
            CampaignClosed(var id, var end) => Change(plant, id, open => open with { End = end, Open = false }),
            CampaignCorrected(var campaign) => Change(plant, campaign.Id, _ => campaign),
            CampaignRemoved(var id) => plant with { Campaigns = [.. plant.Campaigns.Where(one => one.Id != id)] },
            RecordKept(var record) => plant with { Records = [.. plant.Records, record] },
            CbamInputsStated stated => plant with { Cbam = CbamEvents.With(plant.Cbam, stated) },
            CbamPartiesStated stated => plant with { Cbam = CbamEvents.With(plant.Cbam, stated) },
            PlantArchived(var isArchived) => plant with { Archived = isArchived ? true : null },
            _ => throw OutOfPlace(change),
        };
    }

    private static Plant Change(Plant plant, string campaignId, Func<Campaign, Campaign> change)
    {
        var campaigns = plant.Campaigns.Select(campaign => campaign.Id == campaignId ? change(campaign) : campaign);
        return plant with { Campaigns = [.. campaigns] };
    }

    private static InvalidDataException OutOfPlace(object change) =>
        new($"{change.GetType().Name} cannot stand at this place in a plant's stream.");
}
