using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using CsCheck;
using Ostwald.Contracts.Streams;

namespace Ostwald.Tests.Auditing;

/// <summary>Text that is canonical already is copied. That must never give another hash than working it out.</summary>
public sealed class CanonicalShortcutTests
{
    // A number with an exponent is never copied, so it is the same number by the long way.
    [Fact]
    public void A_decimal_is_written_the_same_with_and_without_an_exponent() =>
        Gen.Select(
                Gen.Bool,
                Gen.OneOf(Gen.Const(0L), Gen.Long[0, 999], Gen.Long[0, long.MaxValue]),
                Gen.Int[0, 9],
                Gen.String[Gen.Char["0123456789"], 0, 12]
            )
            .Holds(
                parts =>
                {
                    var (isNegative, whole, zeros, digits) = parts;
                    var fraction = digits.Length == 0 ? "" : $".{new string('0', zeros)}{digits}";
                    var number = $"{(isNegative ? "-" : "")}{whole}{fraction}";
                    Assert.Equal(Canonical($"{number}e0"), Canonical(number));
                },
                times: 20_000
            );

    [Theory]
    [InlineData("[0.000001, 0.0000001, -0.00000012, -0.0, 1.0, 100]", "[0.000001,1e-7,-1.2e-7,0,1,100]")]
    [InlineData("[9007199254740993, 999999999999999]", "[9007199254740992,999999999999999]")]
    [InlineData(
        """{"b": {"d": 1, "c": 2}, "\u0061": [{"z": 1, "Z": 2}]}""",
        """{"a":[{"Z":2,"z":1}],"b":{"c":2,"d":1}}"""
    )]
    public void Numbers_and_names_at_the_edge_of_the_shortcuts_are_canonical(string given, string canonical) =>
        Assert.Equal(canonical, Canonical(given));

    // RFC 8785, section 3.2.3. In UTF-8 the last two would change places.
    [Fact]
    public void Names_are_sorted_by_their_UTF_16_code_units()
    {
        const string Given =
            "{\"\u20ac\":5,\"\\r\":1,\"\ufb33\":7,\"1\":2,\"\ud83d\ude00\":6,\"\u0080\":3,\"\u00f6\":4}";
        var sorted = JsonElement.Parse(Canonical(Given)).EnumerateObject();
        Assert.Equal([1, 2, 3, 4, 5, 6, 7], sorted.Select(member => member.Value.GetInt32()));
    }

    [Theory]
    [InlineData(null, "null")]
    [InlineData("a \"b\"\n<é>", "\"a \\\"b\\\"\\n<é>\"")]
    public void An_events_hash_covers_its_link_and_then_its_data(string? reason, string canonicalReason)
    {
        var link = new EventLink("before", "", "then", "someone", reason);
        var stored = new StoredEvent("plant/a", 12, "kept", JsonElement.Parse("""{"b": 1.50, "a": "x"}"""), link);
        var canonical = $$"""["before","plant/a",12,"kept","then","someone",{{canonicalReason}},{"a":"x","b":1.5}]""";

        Assert.Equal(
            Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(canonical))),
            stored.ComputeHash()
        );
    }

    private static string Canonical(string json)
    {
        var canonical = new CanonicalJson();
        canonical.Write(JsonElement.Parse(json));
        return Encoding.UTF8.GetString(canonical.Written);
    }
}
