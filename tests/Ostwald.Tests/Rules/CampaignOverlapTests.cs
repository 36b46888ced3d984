using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Refusals;
using Ostwald.Plants.Record;
using Ostwald.Plants.Settings;

namespace Ostwald.Tests.Rules;

public sealed class CampaignOverlapTests
{
    private static readonly DateTimeOffset Now = new(2021, 1, 1, 0, 0, 0, TimeSpan.Zero);

    [Theory]
    [InlineData(10, 20)]
    [InlineData(5, 11)]
    [InlineData(19, 30)]
    [InlineData(12, 13)]
    [InlineData(0, 30)]
    public void A_file_that_overlaps_a_recorded_campaign_is_told_how_to_rename_it(int startHour, int endHour)
    {
        var recorded = PlantWith(Project("P1", 10, 20));
        var stated = PlantWith(Project("P1b", startHour, endHour));

        var refusal = Assert.Throws<ConflictException>(() => PlantStream.Accept(recorded, stated, Now));

        Assert.Equal(
            "Campaign P1b overlaps P1, which is in the record. If it was renamed, first remove P1, "
                + "on its page in the console or with DELETE …/campaigns/P1.",
            refusal.Message
        );
    }

    [Theory]
    [InlineData(0, 10)]
    [InlineData(20, 30)]
    public void A_campaign_may_start_as_another_ends(int startHour, int endHour)
    {
        var merged = Merge(PlantWith(Project("P1", 10, 20)), PlantWith(Project("P2", startHour, endHour)));

        PlantCheck.Check(merged);
        Assert.Equal(["P1", "P2"], merged.Campaigns.Select(campaign => campaign.Id));
    }

    [Fact]
    public void A_corrected_campaign_does_not_overlap_its_own_record()
    {
        var events = PlantStream.Accept(PlantWith(Project("P1", 10, 20)), PlantWith(Project("P1", 10, 21)), Now);

        Assert.IsType<CampaignCorrected>(Assert.Single(events));
    }

    [Fact]
    public void An_overlap_within_one_file_is_refused_at_the_later_start()
    {
        var plant = PlantWith(Project("P2", 15, 30), Project("P1", 10, 20));

        var refusal = Assert.Throws<BadInputException>(() => PlantCheck.Check(plant));

        Assert.Equal(
            "campaigns[0].start: Campaigns P1 and P2 overlap: "
                + "P2 starts at 2020-01-01 15:00 +00:00, and P1 ends at 2020-01-01 20:00 +00:00.",
            refusal.Message
        );
    }

    [Theory]
    [InlineData(null, 30, "has no end yet")]
    [InlineData(20, null, "ends at 2020-01-01 20:00 +00:00")]
    public void An_overlap_with_a_campaign_without_an_end_is_refused_in_the_merged_plant(
        int? recordedEndHour,
        int? statedEndHour,
        string ending
    )
    {
        var merged = Merge(PlantWith(Project("P1", 10, recordedEndHour)), PlantWith(Project("P2", 15, statedEndHour)));

        var refusal = Assert.Throws<BadInputException>(() => PlantCheck.Check(merged));

        Assert.Equal(
            $"Campaigns P1 and P2 overlap: P2 starts at 2020-01-01 15:00 +00:00, and P1 {ending}.",
            refusal.Cause
        );
    }

    private static Plant Merge(Plant recorded, Plant stated) =>
        PlantStream.Accept(recorded, stated, Now).Aggregate<object, Plant?>(recorded, PlantStream.Stream.Evolve)!;

    private static Plant PlantWith(params Campaign[] campaigns) =>
        new()
        {
            Id = "test",
            TimeZone = "UTC",
            Methodology = "am0034-v5",
            DesignCapacityTonnesPerYear = 1e6,
            CreditingStart = new DateOnly(2020, 1, 1),
            Campaigns = campaigns,
        };

    private static Campaign Project(string id, int startHour, int? endHour) =>
        new()
        {
            Id = id,
            Kind = CampaignKind.Project,
            Start = TestPlant.Hour(startHour),
            End = endHour is null ? null : TestPlant.Hour(endHour.Value),
            Open = endHour is null,
        };
}
