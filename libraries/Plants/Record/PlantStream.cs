using Ostwald.Contracts.Json;
using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Refusals;
using Ostwald.Contracts.Streams;
using Ostwald.Events;
using Ostwald.Plants.Settings;
using Ostwald.Plants.Time;

namespace Ostwald.Plants.Record;

/// <summary><paramref name="Settings"/> is the plant without its mapping, campaigns and records.</summary>
public sealed record PlantRegistered(Plant Settings);

public sealed record SettingsChanged(Plant Settings);

public sealed record CampaignStarted(Campaign Campaign);

public sealed record CampaignClosed(string Id, PlantTime End);

public sealed record CampaignCorrected(Campaign Campaign);

public sealed record CampaignRemoved(string Id);

public sealed record RecordKept(PlantRecord Record);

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
        if (known is null || !OstwaldJson.Same(SettingsOf(known), SettingsOf(stated)))
        {
            events.Add(
                known is null ? new PlantRegistered(SettingsOf(stated)) : new SettingsChanged(SettingsOf(stated))
            );
        }

        foreach (var campaign in stated.Campaigns)
        {
            var before = known?.Campaigns.FirstOrDefault(other => other.Id == campaign.Id);
            events.AddRange(
                Accept(
                    before,
                    (
                        campaign.End is null && before is { Open: false }
                            ? campaign with
                            {
                                End = before.End,
                                Open = false,
                            }
                            : campaign
                    ).AsOf(clock, now)
                )
            );
        }

        foreach (
            var kept in known
                ?.Campaigns.ExceptBy(stated.Campaigns.Select(campaign => campaign.Id), campaign => campaign.Id)
                .Where(one => one.End is not null)
                ?? []
        )
        {
            if (
                stated.Campaigns.FirstOrDefault(one =>
                    clock.Resolve(one.Start) < clock.Resolve(kept.End!.Value)
                    && one.End is { } end
                    && clock.Resolve(end) > clock.Resolve(kept.Start)
                ) is
                { } overlapping
            )
            {
                throw new ConflictException(
                    $"Campaign {overlapping.Id} overlaps {kept.Id}, which is in the record. If it was renamed, first remove {kept.Id}, on its page in the console or with DELETE …/campaigns/{kept.Id}."
                );
            }
        }

        events.AddRange(
            stated.Records.Distinct().Except(known?.Records ?? []).Select(record => new RecordKept(record))
        );
        return events;
    }

    public static IEnumerable<object> Accept(Campaign? before, Campaign campaign) =>
        before switch
        {
            null when campaign.Open => [new CampaignStarted(campaign)],
            null =>
            [
                new CampaignStarted(campaign with { End = null, Open = true }),
                new CampaignClosed(campaign.Id, campaign.End!.Value),
            ],
            _ when OstwaldJson.Same(before, campaign) => [],
            { Open: true }
                when !campaign.Open && OstwaldJson.Same(before with { End = campaign.End, Open = false }, campaign) =>
            [
                new CampaignClosed(campaign.Id, campaign.End!.Value),
            ],
            _ => [new CampaignCorrected(campaign)],
        };

    public static bool IsCorrection(object change) => change is SettingsChanged or CampaignCorrected or CampaignRemoved;

    private static Plant SettingsOf(Plant plant) => plant with { Readings = null, Campaigns = [], Records = [] };

    private static Plant? Evolve(Plant? plant, object change) =>
        (plant, change) switch
        {
            (null, PlantRegistered(var settings)) => settings,
            ({ }, SettingsChanged(var settings)) => settings with
            {
                Campaigns = plant.Campaigns,
                Records = plant.Records,
            },
            ({ }, CampaignStarted(var campaign)) => plant with { Campaigns = [.. plant.Campaigns, campaign] },
            ({ }, CampaignClosed(var id, var end)) => plant with
            {
                Campaigns =
                [
                    .. plant.Campaigns.Select(one => one.Id == id ? one with { End = end, Open = false } : one),
                ],
            },
            ({ }, CampaignCorrected(var campaign)) => plant with
            {
                Campaigns = [.. plant.Campaigns.Select(one => one.Id == campaign.Id ? campaign : one)],
            },
            ({ }, CampaignRemoved(var id)) => plant with
            {
                Campaigns = [.. plant.Campaigns.Where(one => one.Id != id)],
            },
            ({ }, RecordKept(var record)) => plant with { Records = [.. plant.Records, record] },
            _ => throw new InvalidDataException(
                $"{change.GetType().Name} cannot stand at this place in a plant's stream."
            ),
        };
}
