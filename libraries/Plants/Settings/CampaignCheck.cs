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
        var spans = campaigns.Select((campaign, index) => Span(campaign, clock, $"campaigns[{index}]")).ToList();
        foreach (
            var twin in spans
                .GroupBy(span => span.Id)
                .Select(namesakes => namesakes.Skip(1).FirstOrDefault())
                .Where(twin => twin.Id is not null)
        )
        {
            throw BadInputException.At($"{twin.Setting}.id", $"Two campaigns are called {Quoted.Text(twin.Id)}.");
        }

        var inOrder = spans.OrderBy(span => span.Start).ToList();
        foreach (var (earlier, later) in inOrder.Zip(inOrder.Skip(1)))
        {
            BadInputException.Unless(
                earlier.End <= later.Start,
                $"{later.Setting}.start",
                $"Campaigns {earlier.Id} and {later.Id} overlap: {later.Id} starts at {later.Start.Shown()}, and {earlier.Id} {(earlier.End is { } end ? $"ends at {end.Shown()}" : "has no end yet")}."
            );
        }
    }

    /// <summary>For a campaign sent by itself.</summary>
    public static Campaign Checked(Campaign campaign, PlantClock clock)
    {
        Span(campaign, clock, "");
        return campaign;
    }

    /// <summary>A campaign is open until its end is known and has come.</summary>
    public static Campaign AsOf(this Campaign campaign, PlantClock clock, DateTimeOffset now) =>
        campaign with
        {
            Open = campaign.Open || campaign.End is not { } end || clock.Resolve(end, "end") > now,
        };

    private static (string Id, DateTimeOffset Start, DateTimeOffset? End, string Setting) Span(
        Campaign campaign,
        PlantClock clock,
        string setting
    )
    {
        Identifiers.Check(campaign.Id, $"{setting}.id");
        var start = clock.Resolve(campaign.Start, $"{setting}.start");
        DateTimeOffset? end = campaign.End is { } stated ? clock.Resolve(stated, $"{setting}.end") : null;
        BadInputException.Unless(
            !(end <= start),
            $"{setting}.end",
            $"Campaign {campaign.Id} must end after it starts."
        );
        BadInputException.Unless(
            !(end > start.AddYears(MaxYears)),
            $"{setting}.end",
            $"Campaign {campaign.Id} lasts over {MaxYears} years. Is a year mistyped?"
        );
        BadInputException.Unless(
            !campaign.Abnormal || campaign.Kind == CampaignKind.Historic,
            $"{setting}.abnormal",
            "Only a historic campaign can be abnormal."
        );
        BadInputException.Unless(
            !campaign.Rejected || campaign.Kind == CampaignKind.Baseline,
            $"{setting}.rejected",
            "Only a baseline can be rejected."
        );
        BadInputException.Unless(
            campaign.Gauze?.Composition?.Values.All(percent => percent is >= 0 and <= 100) != false,
            $"{setting}.gauze.composition",
            "Each metal's share must be from 0 to 100."
        );
        return (campaign.Id, start, end, setting);
    }
}
