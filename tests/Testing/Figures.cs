using System.Text.Json;
using System.Text.Json.Nodes;

namespace Ostwald.Testing;

internal static class Figures
{
    public static void Near(double expected, double? actual, double relative = 1e-9) =>
        Assert.True(
            actual is { } value && Math.Abs(value - expected) <= relative * Math.Abs(expected) + 1e-12,
            $"Expected {expected:R}, but found {actual?.ToString("R", null) ?? "null"}."
        );

    public static void Same(JsonNode? expected, JsonNode? actual) =>
        Assert.True(JsonNode.DeepEquals(expected, actual), $"Expected {expected}\nbut found {actual}");

    /// <summary>Every field of an <c>expected/</c> file is there, with numbers to 1e-8.</summary>
    public static void Match(JsonNode? expected, JsonNode? actual)
    {
        switch (expected)
        {
            case JsonObject fields:
                // A test's copy of a plant has an id of its own.
                Assert.All(fields.Where(field => field.Key != "plant"), field =>
                    MatchField(field.Key, field.Value, actual!)
                );
                break;
            case JsonArray items:
                Assert.Equal(items.Count, actual!.AsArray().Count);
                Assert.All(items.Index(), item => Match(item.Item, actual[item.Index]));
                break;
            case not null when expected.GetValueKind() == JsonValueKind.Number:
                Near((double)expected, (double?)actual, 1e-8);
                break;
            default:
                Same(expected, actual);
                break;
        }
    }

    public static JsonNode Campaign(this JsonNode result, string id) =>
        result["campaigns"]!.AsArray().Single(campaign => (string?)campaign!["id"] == id)!;

    public static List<JsonNode> Findings(this JsonNode result, string code) =>
        [.. result["findings"]!.AsArray().OfType<JsonNode>().Where(finding => (string?)finding["code"] == code)];

    public static double Reduction(this JsonNode figures) => (double)figures["reductionTonnesCo2e"]!;

    private static void MatchField(string name, JsonNode? expected, JsonNode parent)
    {
        Assert.True(parent.AsObject().ContainsKey(name), $"{parent.GetPath()}.{name} is absent.");

        // Other objects may have more fields than expected, but in these two an extra entry is a wrong figure.
        if (name is "vintages" or "envelope")
        {
            Assert.True(expected!.AsObject().Count == parent[name]!.AsObject().Count, $"{name} has other entries.");
        }

        Match(expected, parent[name]);
    }
}
