using Ostwald.Audit.History;
using Ostwald.Audit.Replaying;
using Ostwald.Contracts.Auditing;
using Ostwald.Contracts.Refusals;
using Ostwald.Contracts.Results;

namespace Ostwald.Tests.Auditing;

/// <summary>No result is recorded for a new hour of an open campaign. Each hour is worth 54 t CO2e.</summary>
public sealed class AnyInstantTests
{
    private readonly TestRecord record = new();

    [Fact]
    public void An_open_campaign_replays_with_the_hours_stored_by_then_and_says_that_nothing_was_compared()
    {
        record.Hours(3);
        var then = record.Now;
        record.Hours(4);

        var replay = ReplayAsOf(then.AddSeconds(30));

        Assert.Equal((ComparedWith.Nothing, true, then), (replay.ComparedWith, replay.Matches, replay.RecordedAt));
        Assert.Equal(3 * 54, TonnesOf(replay.Replayed), 6);
        Assert.Equal(3 * 54, TonnesOf(replay.Recorded), 6);
    }

    [Fact]
    public void An_open_campaign_is_compared_with_a_result_that_was_recorded_for_just_those_hours()
    {
        record.Hours(3);
        record.RecordResult();
        var then = record.Now;
        record.Hours(4);

        var replay = ReplayAsOf(then);

        Assert.Equal((ComparedWith.RecordedResult, true), (replay.ComparedWith, replay.Matches));
        Assert.Equal(3 * 54, TonnesOf(replay.Recorded), 6);
    }

    [Fact]
    public void A_closed_campaign_is_compared_with_its_recorded_result_whatever_hours_came_later()
    {
        record.Hours(3);
        record.Close();
        record.RecordResult();
        var closedAt = record.Now;
        record.Hours(4);

        Assert.All([ReplayAsOf(record.Now), ReplayNow(record.Present())], replay =>
            Assert.Equal(
                (ComparedWith.RecordedResult, true, closedAt),
                (replay.ComparedWith, replay.Matches, replay.RecordedAt)
            )
        );
    }

    [Fact]
    public void With_no_time_an_open_campaign_is_compared_with_the_present_figures_at_the_positions_that_they_read()
    {
        record.Hours(3);
        var present = record.Present();
        record.Hours(1);

        var replay = ReplayNow(present);

        Assert.Equal((ComparedWith.PresentFigures, true), (replay.ComparedWith, replay.Matches));
        Assert.Equal(3 * 54, TonnesOf(replay.Replayed), 6);
    }

    [Fact]
    public void Present_figures_that_do_not_follow_from_their_events_differ()
    {
        record.Hours(3);
        var stale = record.Present();
        record.Hours(1);

        var replay = ReplayNow(stale with { Inputs = record.Present().Inputs });

        Assert.Contains("P1.operatingHours: recorded 3, replayed 4", replay.Differences);
    }

    [Fact]
    public void An_hour_that_was_hidden_from_an_instant_by_editing_its_time_is_found()
    {
        record.Hours(3);
        var last = record.Events[^1];
        record.Events[^1] = last with { Link = last.Link with { RecordedAt = "2040-01-01T00:00:00Z" } };

        Assert.Contains(
            "readings/test@407 does not match its hash: it was edited.",
            ReplayAsOf(record.Now).Differences
        );
    }

    [Fact]
    public void There_is_nothing_to_replay_before_the_plant_was_registered() =>
        Assert.Throws<NotFoundException>(() => ReplayAsOf(DateTimeOffset.UnixEpoch));

    [Theory]
    [InlineData("P1")]
    [InlineData(null)]
    public void A_diff_counts_the_hours_of_an_open_campaign_between_any_two_instants(string? campaign)
    {
        record.Hours(3);
        var from = record.Now;
        record.Hours(2);
        var to = record.Now;
        record.Hours(4);

        var diff = Attribution.Between(record.History(), from, to, campaign);

        Assert.Equal(3 * 54, diff.FromTonnesCo2e!.Value, 6);
        Assert.Equal(5 * 54, diff.ToTonnesCo2e!.Value, 6);
        Assert.Equal([54, 54], diff.Causes.Select(cause => Math.Round(cause.ChangeTonnesCo2e, 6)));
    }

    [Fact]
    public void A_diff_of_a_closed_campaign_lists_only_what_was_entered_between_its_two_times()
    {
        record.Hours(3);
        record.Close();
        record.RecordResult();
        record.Hours(4);
        var from = record.Now;
        record.Hours(1);

        var cause = Assert.Single(Attribution.Between(record.History(), from, record.Now, "P1").Causes);

        Assert.Equal((0, record.Now), (cause.ChangeTonnesCo2e, Assert.Single(cause.Entries).Time));
    }

    private static double TonnesOf(CampaignResult? figures) => ((ProjectResult)figures!).ReductionTonnesCo2e!.Value;

    private ReplayResult ReplayAsOf(DateTimeOffset time)
    {
        var history = record.History();
        return Replay.Of(
            history,
            ReplayBasis.AsOf(history, "P1", time),
            "P1",
            new RawReadings(record, TestRecord.Scratch)
        );
    }

    private ReplayResult ReplayNow(PlantResult present)
    {
        var history = record.History();
        return Replay.Of(history, ReplayBasis.Now(history, "P1", present), "P1", raw: null);
    }
}
