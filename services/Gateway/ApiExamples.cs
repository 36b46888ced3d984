using System.Text.Json.Nodes;

namespace Ostwald.Gateway;

/// <summary>
/// Gives each operation its example, from <c>contracts/api-examples.json</c>. Those are real requests and answers, with
/// long lists cut short.
/// </summary>
internal static class ApiExamples
{
    private static readonly byte[] Json = ReadResource();

    public static void AddTo(JsonObject document)
    {
        var examples = JsonNode.Parse(Json)!;
        var operations = document["paths"]!.AsObject().SelectMany(path => path.Value!.AsObject());
        foreach (var operation in operations.Select(method => method.Value!))
        {
            var example = examples[(string?)operation["operationId"] ?? ""];
            Add(example?["request"], operation["requestBody"]);
            Add(example?["response"], operation["responses"]?["200"]);
        }
    }

    private static void Add(JsonNode? byMediaType, JsonNode? body)
    {
        foreach (var (mediaType, example) in byMediaType?.AsObject() ?? [])
        {
            body?["content"]?[mediaType]?["example"] = example?.DeepClone();
        }
    }

    private static byte[] ReadResource()
    {
        using var resource = typeof(ApiExamples).Assembly.GetManifestResourceStream("api-examples.json")!;
        var content = new byte[resource.Length];
        resource.ReadExactly(content);
        return content;
    }
}
