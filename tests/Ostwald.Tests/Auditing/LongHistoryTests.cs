using Ostwald.Audit.Bundles;
using Ostwald.Audit.History;
using Ostwald.Audit.Verifying;
using Ostwald.Contracts.Streams;
using Ostwald.Plants.Record;
using Ostwald.Readings.Record;
using Ostwald.Tables.Files;

namespace Ostwald.Tests.Auditing;

/// <summary>Events are read a page at a time. The 200 hours of the test record fill several pages.</summary>
public sealed class LongHistoryTests
{
    private readonly TestRecord record = new();

    private List<StoredEvent> Readings => record.Events.FindAll(stored => stored.Stream == "readings/test");

    [Fact]
    public void An_event_that_was_hashed_anew_is_found_wherever_the_pages_end()
    {
        var events = Readings;
        for (var index = 0; index < events.Count - 1; index++)
        {
            var forged = events[index] with { Link = events[index].Link with { Author = "a forger" } };
            forged = forged with { Link = forged.Link with { Hash = forged.ComputeHash() } };
            using var history = new PlantHistory("test", [.. events[..index], forged, .. events[(index + 1)..]]);

            Assert.StartsWith(
                $"readings/test@{index + 2} does not link",
                history.Of(StreamKinds.Readings).FirstBreak(),
                StringComparison.Ordinal
            );
        }
    }

    [Fact]
    public void A_sound_start_of_a_stream_does_not_vouch_for_the_rest()
    {
        var events = Readings;
        events.RemoveAt(300);
        using var history = new PlantHistory("test", events);
        var file = history.Of(StreamKinds.Readings);

        Assert.Null(file.FirstBreak(toVersion: 300));
        Assert.StartsWith("readings/test@301 is missing", file.FirstBreak(), StringComparison.Ordinal);
    }

    [Fact]
    public void The_hours_are_those_of_each_position_in_whatever_order_they_are_asked_for()
    {
        record.Hours(5);
        var earlier = record.Present().Inputs!;
        record.Hours(7);
        var later = record.Present().Inputs!;
        using var history = record.History();

        Assert.Equal(
            [205, 212, 205],
            new[] { earlier, later, earlier }.Select(at => history.InputsAt(at)!.Readings.Hours.Count())
        );
    }

    [Fact]
    public void A_new_mapping_discards_the_hours_before_it()
    {
        record.Commit(ReadingsRecord.Stream, ReadingsRecord.Stream.Decode(Readings[0]));
        record.Hours(3);
        using var history = record.History();

        Assert.Equal(3, history.InputsAt(history.EnteredHeads())!.Readings.Hours.Count());
    }

    [Fact]
    public void The_history_has_the_commits_of_all_streams_in_time_order()
    {
        record.Hours(1);
        record.Close();
        record.Hours(1);
        using var history = record.History();

        var entries = ChangeLog.Of(StreamKinds.Entered.Select(kind => history.Of(kind).Events())).ToList();

        Assert.Equal(205, entries.Count);
        Assert.Equal(
            ["readings/test@403", "plant/test@7", "readings/test@405"],
            entries[^3..].Select(entry => $"{entry.Position}")
        );
        Assert.Equal(["Received 1 live readings from logger", "Set the means of 1 hour"], entries[^1].Changes);
    }

    [Fact]
    public void A_bundle_with_an_event_longer_than_a_page_verifies()
    {
        var settings = ((PlantRegistered)PlantStream.Stream.Decode(record.Events[0])).Settings;
        var longName = string.Join(' ', Enumerable.Range(0, 50_000));
        record.Commit(PlantStream.Stream, new SettingsChanged(settings with { Name = longName }));
        record.Hours(3);
        record.RecordResult();
        using var history = record.History();
        using var zip = new MemoryStream();
        var recorded = history.ResultAsOf(record.Now);
        BundleWriter.Write(zip, history, recorded, new Claim(recorded.Result.Campaign("P1")), record, signed: null);

        Assert.Null(BundleVerifier.Verify(InputFile.Of("P1.zip", zip.ToArray()), null, TestRecord.Scratch).Failure);
    }
}
