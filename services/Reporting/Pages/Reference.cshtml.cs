using System.Text.Json.Nodes;
using Ostwald.Reporting.Console;

namespace Ostwald.Reporting.Pages;

public sealed record ApiOperation(string Topic, string Method, string Path, JsonNode Description);

/// <summary>The gateway's OpenAPI document, to be read by people.</summary>
public sealed class ReferenceModel : ConsolePage
{
    public List<ApiOperation> Operations { get; } = [];

    public IEnumerable<KeyValuePair<string, JsonNode?>> Schemas { get; private set; } = [];

    /// <summary>The name of the type that the schema refers to, if it is a reference.</summary>
    public static string? ReferredName(JsonObject schema) => schema["$ref"]?.ToString().Split('/')[^1];

    public static JsonArray? ChoicesOf(JsonObject schema) => (schema["oneOf"] ?? schema["anyOf"]) as JsonArray;

    public static string PlainType(JsonObject schema)
    {
        var type = schema["enum"] ?? schema["format"] ?? schema["type"];
        if (type is JsonArray several)
        {
            return string.Join(" or ", several.Select(one => one?.ToString() ?? "null"));
        }

        return type?.ToString() ?? "any";
    }

    public static string ToneOf(string method) =>
        method switch
        {
            "GET" => "good",
            "DELETE" => "bad",
            _ => "warn",
        };

    protected override async Task LoadAsync()
    {
        var document = await Api.GetAsync<JsonObject>("/openapi/v1.json");
        Schemas = document["components"]!["schemas"]!
            .AsObject()
            .Where(schema => schema.Value is JsonObject)
            .OrderBy(schema => schema.Key, StringComparer.Ordinal);

        var paths = document["paths"]!.AsObject().OrderBy(path => path.Key, StringComparer.Ordinal);
        foreach (var (path, methods) in paths)
        {
            foreach (var (method, description) in methods!.AsObject())
            {
                Operations.Add(new ApiOperation(TopicOf(path), method.ToUpperInvariant(), path, description!));
            }
        }
    }

    // Goes by the segments after /api/v1.
    private static string TopicOf(string path) =>
        path.Split('/')[3..] switch
        {
            ["plants", _, "campaigns", ..] => "Campaigns",
            ["plants", _, "readings" or "production" or "files" or "mapping" or "invalidations", ..] =>
                "Readings and production",
            ["plants", _, "tests" or "quality" or "analysers" or "schedule", ..] or ["uncertainty"] => "Quality",
            ["plants", _, "reports" or "statements", ..] or ["reports" or "verified-reductions", ..] =>
                "Reports and statements",
            ["plants" or "estimate", ..] => "Plants",
            _ => "System and access",
        };
}
