using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Refusals;
using Ostwald.Plants.Time;

namespace Ostwald.Plants.Settings;

/// <summary>No hour may lie in two campaigns, or it would be credited twice.</summary>
public static class CampaignCheck
{
    public const int MaxCampaigns = 1000;
    public const int MaxYears = 20;

    public static void Check(IReadOnlyList<Campaign> campaigns, PlantClock clock)
    {
        BadInputException.Unless(
            campaigns.Count <= MaxCampaigns,
            "campaigns",
            $"A plant may have at most {MaxCampaigns:N0} campaigns."
        );
        foreach (var (index, campaign) in campaigns.Index())
        {
            CheckOne(campaign, clock, SettingAt(index));
        }

        CheckIdsDiffer(campaigns);
        CheckNoneOverlap(campaigns, clock);
    }

    /// <summary>
    /// Refuses a file with a campaign that overlaps a recorded one which the file does not mention, as when a campaign
    /// was renamed. An overlap with a campaign that has no end is left for <see cref="Check"/> to refuse.
    /// </summary>
    public static void CheckAgainstRecord(
        IReadOnlyList<Campaign> stated,
        IReadOnlyList<Campaign> recorded,
        PlantClock clock
    )
    {
        var unmentioned = recorded.ExceptBy(stated.Select(campaign => campaign.Id), campaign => campaign.Id);
        foreach (var kept in unmentioned.Where(HasEnd))
        {
            var overlapping = stated.FirstOrDefault(campaign => Overlap(campaign, kept, clock) && HasEnd(campaign));
            if (overlapping is not null)
            {
                throw new ConflictException(
                    $"Campaign {overlapping.Id} overlaps {kept.Id}, which is in the record. "
                        + $"If it was renamed, first remove {kept.Id}, "
                        + $"on its page in the console or with DELETE …/campaigns/{kept.Id}."
                );
            }
        }
    }

    /// <summary>For a campaign sent by itself.</summary>
    public static Campaign Checked(Campaign campaign, PlantClock clock)
    {
        CheckOne(campaign, clock, "");
        PossibleSettings.CheckGauze(campaign.Gauze, "gauze");
        return campaign;
    }

    /// <summary>A campaign is open until its end is known and has come.</summary>
    public static Campaign AsOf(this Campaign campaign, PlantClock clock, DateTimeOffset now)
    {
        var isOpen = campaign.Open || campaign.End is null || clock.Resolve(campaign.End.Value, "end") > now;
        return campaign with { Open = isOpen };
    }

    private static void CheckOne(Campaign campaign, PlantClock clock, string setting)
    {
        Identifiers.Check(campaign.Id, $"{setting}.id");
        var start = clock.Resolve(campaign.Start, $"{setting}.start");
        if (campaign.End is { } statedEnd)
        {
            var end = clock.Resolve(statedEnd, $"{setting}.end");
            BadInputException.Unless(
                end > start,
                $"{setting}.end",
                $"Campaign {campaign.Id} must end after it starts."
            );
            BadInputException.Unless(
                end <= start.AddYears(MaxYears),
                $"{setting}.end",
                $"Campaign {campaign.Id} lasts over {MaxYears} years. Is a year mistyped?"
            );
        }

        if (campaign.Abnormal && campaign.Kind != CampaignKind.Historic)
        {
            throw BadInputException.At($"{setting}.abnormal", "Only a historic campaign can be abnormal.");
        }

        if (campaign.Rejected && campaign.Kind != CampaignKind.Baseline)
        {
            throw BadInputException.At($"{setting}.rejected", "Only a baseline can be rejected.");
        }

        if (campaign.Gauze?.Composition is { } composition)
        {
            BadInputException.Unless(
                composition.Values.All(percent => percent is >= 0 and <= 100),
                $"{setting}.gauze.composition",
                "Each metal's share must be from 0 to 100."
            );
        }
    }

    private static void CheckIdsDiffer(IReadOnlyList<Campaign> campaigns)
    {
        foreach (var sameId in campaigns.Index().GroupBy(entry => entry.Item.Id, entry => entry.Index))
        {
            if (sameId.Count() > 1)
            {
                var second = SettingAt(sameId.ElementAt(1));
                throw BadInputException.At($"{second}.id", $"Two campaigns are called {Quoted.Text(sameId.Key)}.");
            }
        }
    }

    // In order of their starts, if any two campaigns overlap then two neighbours do.
    private static void CheckNoneOverlap(IReadOnlyList<Campaign> campaigns, PlantClock clock)
    {
        var inOrder = campaigns.Index().OrderBy(entry => clock.Resolve(entry.Item.Start)).ToList();
        for (var place = 1; place < inOrder.Count; place++)
        {
            var earlier = inOrder[place - 1].Item;
            var (laterIndex, later) = inOrder[place];
            if (Overlap(earlier, later, clock))
            {
                var ending = earlier.End is { } end ? $"ends at {clock.Resolve(end).Shown()}" : "has no end yet";
                throw BadInputException.At(
                    $"{SettingAt(laterIndex)}.start",
                    $"Campaigns {earlier.Id} and {later.Id} overlap: "
                        + $"{later.Id} starts at {clock.Resolve(later.Start).Shown()}, and {earlier.Id} {ending}."
                );
            }
        }
    }

    // A campaign holds [start, end), so one may start at the instant at which another ends.
    private static bool Overlap(Campaign one, Campaign other, PlantClock clock) =>
        StartsBeforeEndOf(one, other, clock) && StartsBeforeEndOf(other, one, clock);

    private static bool StartsBeforeEndOf(Campaign one, Campaign other, PlantClock clock) =>
        other.End is null || clock.Resolve(one.Start) < clock.Resolve(other.End.Value);

    private static bool HasEnd(Campaign campaign) => campaign.End is not null;

    private static string SettingAt(int index) => $"campaigns[{index}]";
}
