using System.Text.Json;
using Ostwald.Audit.History;
using Ostwald.Contracts.Streams;
using Ostwald.Readings.Record;

namespace Ostwald.Tests.Auditing;

/// <summary>"This evidence is damaged" must be said of damaged evidence, and never of a fault in Ostwald.</summary>
public sealed class DamageTests
{
    private const string Sound =
        """{ "hours": { "startsUnixSeconds": [0], "channels": {} }, "blockHashes": [], """
        + """ "blockHoursUnixSeconds": [] }""";

    [Fact]
    public void A_null_reference_of_ours_stays_one_when_the_events_are_sound()
    {
        var history = new PlantHistory("test", [Hashed(Sound)]);

        var fault = Assert.Throws<NullReferenceException>(() => history.Examine(FailWithNullReference));

        Assert.False(PlantHistory.IsDamage(fault));
    }

    [Fact]
    public void A_failure_is_put_down_to_an_event_that_was_edited()
    {
        var edited = Hashed(Sound) with { Data = JsonElement.Parse("{}") };
        Assert.Equal("readings/test@1 does not match its hash: it was edited.", DamageIn(edited));
    }

    [Theory]
    [InlineData("{}", "'hours'")]
    [InlineData("""{ "hours": { "startsUnixSeconds": [0], "channels": null } }""", "null")]
    public void A_failure_is_put_down_to_an_event_that_was_hashed_anew_without_a_value(string data, string cause)
    {
        var damage = DamageIn(Hashed(data));

        Assert.StartsWith("readings/test@1 is malformed", damage, StringComparison.Ordinal);
        Assert.Contains(cause, damage, StringComparison.Ordinal);
    }

    [Fact]
    public void A_failure_is_put_down_to_hours_whose_columns_differ_in_length()
    {
        var data = Sound.Replace("{}", """{ "n2o": { "means": [], "counts": [] } }""", StringComparison.Ordinal);
        Assert.Contains("columns differ in length", DamageIn(Hashed(data)), StringComparison.Ordinal);
    }

    private static int FailWithNullReference() => Array.Find<string>([], _ => true)!.Length;

    private static string DamageIn(StoredEvent stored)
    {
        var history = new PlantHistory("test", [stored]);
        return Assert
            .Throws<InvalidDataException>(() => history.Fold(ReadingsRecord.Stream, [stored.ToPosition()]))
            .Message;
    }

    private static StoredEvent Hashed(string data)
    {
        var link = new EventLink("", "", "2020-01-01T00:00:00Z", "someone");
        var stored = new StoredEvent("readings/test", 1, "hours_stored", JsonElement.Parse(data), link);
        return stored with { Link = link with { Hash = stored.ComputeHash() } };
    }
}
