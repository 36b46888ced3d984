using System.Text.Json.Nodes;
using Ostwald.Reporting.Console;

namespace Ostwald.Reporting.Pages;

public sealed record ApiOperation(string Topic, string Method, string Path, JsonNode Description);

/// <summary>The gateway's OpenAPI document, to be read by people.</summary>
public sealed class ReferenceModel : ConsolePage
{
    public IReadOnlyList<ApiOperation> Operations { get; private set; } = [];

    public IEnumerable<KeyValuePair<string, JsonNode?>> Schemas { get; private set; } = [];

    public static string PlainType(JsonObject schema) =>
        (schema["enum"] ?? schema["format"] ?? schema["type"]) switch
        {
            JsonArray several => string.Join(" or ", several.Select(one => one?.ToString() ?? "null")),
            var one => one?.ToString() ?? "any",
        };

    protected override async Task LoadAsync()
    {
        var document = await Api.GetAsync<JsonObject>("/openapi/v1.json");
        Schemas = document["components"]!["schemas"]!
            .AsObject()
            .Where(schema => schema.Value is JsonObject)
            .OrderBy(schema => schema.Key, StringComparer.Ordinal);
        Operations =
        [
            .. from path in document["paths"]!.AsObject().OrderBy(path => path.Key, StringComparer.Ordinal)
            from operation in path.Value!.AsObject()
            select new ApiOperation(TopicOf(path.Key), operation.Key.ToUpperInvariant(), path.Key, operation.Value!),
        ];
    }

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
