using System.Text.Json.Nodes;
using Microsoft.OpenApi;
using Ostwald.Contracts.Describing;
using Ostwald.ServiceDefaults.Http;

namespace Ostwald.ServiceDefaults.Describing;

/// <summary>Query parameters that a route refuses to do without, in its own words and not in ASP.NET's.</summary>
public sealed record NeededParameters(params string[] Names);

internal static class ParameterDescription
{
    public static void Complete(OpenApiOperation operation, string path, IList<object> metadata)
    {
        var parameters = (operation.Parameters ?? []).OfType<OpenApiParameter>().ToList();

        // A handler may take route values through a type of its own, which ASP.NET cannot see into.
        var inPath = path.Split('/').Where(part => part.StartsWith('{')).Select(part => part.Trim('{', '}'));
        var unseen = inPath.Except(parameters.Select(parameter => parameter.Name!));
        parameters.InsertRange(0, [.. unseen.Select(name => Text(name, ParameterLocation.Path))]);

        var needed = metadata.OfType<NeededParameters>().SelectMany(some => some.Names).ToList();
        foreach (var parameter in parameters)
        {
            var isList = parameter.Schema?.Type == JsonSchemaType.Array;
            parameter.Required =
                parameter.In == ParameterLocation.Path
                || needed.Contains(parameter.Name, StringComparer.OrdinalIgnoreCase)
                || (parameter.Required && !isList);
            if (ApiParameters.Find(operation.OperationId!, parameter.Name!) is { } described)
            {
                Describe(parameter, described);
            }
        }

        operation.Parameters = [.. parameters, .. HeadersOf(metadata)];
    }

    private static OpenApiParameter Text(string name, ParameterLocation location) =>
        new()
        {
            Name = name,
            In = location,
            Schema = new OpenApiSchema { Type = JsonSchemaType.String },
        };

    private static void Describe(OpenApiParameter parameter, ApiParameter described)
    {
        var schema = (OpenApiSchema)parameter.Schema!;
        parameter.Description = described.Description;
        parameter.Example = schema.Type switch
        {
            JsonSchemaType.Array => new JsonArray(described.Example),
            { } type when type.HasFlag(JsonSchemaType.String) => described.Example,
            _ => JsonNode.Parse(described.Example),
        };
        if (described.Values.Length > 0)
        {
            schema.Enum = [.. described.Values.Select(value => (JsonNode)value)];
        }
    }

    private static IEnumerable<OpenApiParameter> HeadersOf(IList<object> metadata)
    {
        const string Tag = "\"5d41402abc4b2a76b9719d911017c592\"";
        if (metadata.OfType<TakesEntityTag>().Any())
        {
            yield return Header(
                "If-Match",
                "The ETag that was read. If the document has changed since, nothing is saved."
            );
        }

        if (metadata.OfType<GivesEntityTag>().Any(tag => tag.HonoursIfNoneMatch))
        {
            yield return Header(
                "If-None-Match",
                "The ETag of an earlier answer. If nothing has changed, the answer is 304."
            );
        }

        static OpenApiParameter Header(string name, string description)
        {
            var header = Text(name, ParameterLocation.Header);
            Describe(header, new ApiParameter(description, Tag));
            return header;
        }
    }
}
