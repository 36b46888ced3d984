using System.ComponentModel;
using System.Text.Json.Nodes;
using System.Text.Json.Schema;
using Ostwald.Contracts.Json;
using Ostwald.Contracts.Plants;

namespace Ostwald.Tables.Json;

/// <summary>The published schemas, made from the same types that read the files.</summary>
public static class JsonSchemas
{
    public static JsonObject For<T>(string title)
    {
        var exporting = new JsonSchemaExporterOptions
        {
            TreatNullObliviousAsNonNullable = true,
            TransformSchemaNode = Describe,
        };
        var schema = OstwaldJson.Options.GetJsonSchemaAsNode(typeof(T), exporting).AsObject();
        schema.Insert(0, "$schema", "https://json-schema.org/draft/2020-12/schema");
        schema.Insert(1, "title", title);
        return schema;
    }

    private static JsonObject Describe(JsonSchemaExporterContext context, JsonNode node)
    {
        var type = context.TypeInfo.Type;
        var schema = node as JsonObject ?? [];
        if (type == typeof(PlantTime) || type == typeof(PlantTime?))
        {
            schema = new JsonObject
            {
                ["type"] = type == typeof(PlantTime) ? "string" : new JsonArray("string", "null"),
            };
        }

        if (schema.ContainsKey("properties"))
        {
            // As in JsonBinder, remarks are allowed and unknown settings are not.
            schema["patternProperties"] = new JsonObject { ["^([$_].*|comment)$"] = new JsonObject() };
            schema["additionalProperties"] = false;
        }

        var attributes = context.PropertyInfo?.AttributeProvider;
        var descriptions = attributes?.GetCustomAttributes(typeof(DescriptionAttribute), inherit: true);
        if (descriptions is [DescriptionAttribute text, ..])
        {
            schema.Insert(0, "description", text.Description);
        }

        return schema;
    }
}
