using System.Text.Json.Nodes;
using System.Web;
using Json.Schema;

namespace Ostwald.SystemTests.Describing;

/// <summary>The gateway's OpenAPI document, against which every answer that a test gets is held.</summary>
internal sealed class ApiContract
{
    // Only a name under which the schemas are registered. Nothing is fetched from it.
    private const string Schemas = "urn:ostwald:schemas";

    private readonly Dictionary<JsonNode, JsonSchema> parsed = [];
    private readonly EvaluationOptions options = new()
    {
        OutputFormat = OutputFormat.List,
        RequireFormatValidation = true,
    };
    private readonly Lock evaluating = new();

    public ApiContract(JsonNode document)
    {
        Document = document;
        Operations =
        [
            .. from path in document["paths"]!.AsObject()
            from method in path.Value!.AsObject()
            orderby path.Key.Count(character => character == '{')
            select new Operation(method.Key.ToUpperInvariant(), path.Key, method.Value!),
        ];
        var definitions = new JsonObject
        {
            ["$id"] = Schemas,
            ["$defs"] = document["components"]!["schemas"]!.DeepClone(),
        };
        options.SchemaRegistry.Register(Parse(definitions));
    }

    /// <summary>Null until the tests' system has started.</summary>
    public static ApiContract? Current { get; set; }

    public JsonNode Document { get; }

    public IReadOnlyList<Operation> Operations { get; }

    public Operation? Find(HttpRequestMessage request) =>
        Operations.FirstOrDefault(operation => operation.Matches(request));

    public async Task CheckAsync(HttpRequestMessage request, HttpResponseMessage response)
    {
        if (Find(request) is not { } operation)
        {
            return;
        }

        var status = (int)response.StatusCode;
        var exchange = $"{operation.Id} answered {status}";
        var described = operation.Node["responses"]![$"{status}"];
        Assert.True(described is not null, $"{exchange}, which the document does not list.");
        if (response.IsSuccessStatusCode)
        {
            CheckParameters(operation, request);
        }

        if (response.Content.Headers.ContentType?.MediaType is not { } mediaType)
        {
            return;
        }

        var content = described["content"]?[mediaType];
        Assert.True(content is not null, $"{exchange} as {mediaType}, which the document does not list.");
        if (mediaType is "application/json" or "application/problem+json")
        {
            var body = JsonNode.Parse(await response.Content.ReadAsByteArrayAsync(Command.Cancel));
            var fault = FaultIn(body, content["schema"]!);
            Assert.True(fault is null, $"{exchange}, which breaks its schema: {fault}");
        }
    }

    /// <summary>Null if the value fits the schema.</summary>
    public string? FaultIn(JsonNode? value, JsonNode schema)
    {
        lock (evaluating)
        {
            if (!parsed.TryGetValue(schema, out var checker))
            {
                checker = Parse(schema);
                parsed.Add(schema, checker);
            }

            options.OutputFormat = OutputFormat.Flag;
            if (checker.Evaluate(value, options).IsValid)
            {
                return null;
            }

            options.OutputFormat = OutputFormat.List;
            var faults = checker
                .Evaluate(value, options)
                .Details.Where(detail => detail.HasErrors)
                .Select(detail => $"{detail.InstanceLocation} {string.Join(' ', detail.Errors!.Values)}");
            return string.Join("; ", faults.Distinct().Take(12));
        }
    }

    private static JsonSchema Parse(JsonNode schema) =>
        JsonSchema.FromText(
            schema.ToJsonString().Replace("#/components/schemas/", $"{Schemas}#/$defs/", StringComparison.Ordinal)
        );

    private static void CheckParameters(Operation operation, HttpRequestMessage request)
    {
        var sent = HttpUtility.ParseQueryString(request.RequestUri!.Query).AllKeys.OfType<string>().ToList();
        var listed = operation.Parameters.Where(parameter => (string?)parameter["in"] == "query").ToList();
        var needed = listed.Where(parameter => (bool?)parameter["required"] == true).Select(NameOf);
        var lacking = needed.Except(sent, StringComparer.OrdinalIgnoreCase).ToList();
        Assert.True(lacking.Count == 0, $"{operation.Id} did without {string.Join(", ", lacking)}.");

        static string NameOf(JsonNode parameter) => (string)parameter["name"]!;
    }
}

internal sealed record Operation(string Method, string Path, JsonNode Node)
{
    public string Id => (string)Node["operationId"]!;

    public IEnumerable<JsonNode> Parameters => Node["parameters"]?.AsArray().OfType<JsonNode>() ?? [];

    public override string ToString() => $"{Method} {Path}";

    public bool Matches(HttpRequestMessage request)
    {
        var template = Path.TrimEnd('/').Split('/');
        var asked = request.RequestUri!.AbsolutePath.TrimEnd('/').Split('/');
        return request.Method.Method == Method
            && template.Length == asked.Length
            && template.Zip(asked).All(pair => pair.First.StartsWith('{') || pair.First == pair.Second);
    }
}
