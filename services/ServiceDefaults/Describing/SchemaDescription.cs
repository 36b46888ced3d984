using System.Text.Json.Nodes;
using System.Text.Json.Serialization.Metadata;
using Microsoft.AspNetCore.Mvc;
using Microsoft.OpenApi;
using Ostwald.Contracts.Plants;

namespace Ostwald.ServiceDefaults.Describing;

/// <summary>Makes ASP.NET's schema of a type true of Ostwald's dialect of JSON.</summary>
internal static class SchemaDescription
{
    public static Task Correct(OpenApiSchema schema, JsonTypeInfo info)
    {
        var type = Nullable.GetUnderlyingType(info.Type) ?? info.Type;
        if (type == typeof(PlantTime))
        {
            schema.Type = JsonSchemaType.String;
            schema.Description = "An ISO 8601 time. Without an offset it is in the plant's time zone.";
        }
        else if (type.IsEnum && schema.Enum is not null)
        {
            // A field that may be null says so itself. With a null here too, its "oneOf" would match twice.
            schema.Type = JsonSchemaType.String;
            schema.Enum = [.. schema.Enum.OfType<JsonNode>()];
        }
        else if (type == typeof(ProblemDetails))
        {
            AddPlace(schema);
        }

        // A null is left out of what is written, and may be left out of what is read.
        foreach (var property in info.Properties.Where(property => property.IsGetNullable && !property.IsRequired))
        {
            schema.Required?.Remove(property.Name);
        }

        return Task.CompletedTask;
    }

    private static void AddPlace(OpenApiSchema problem)
    {
        (string Name, JsonSchemaType Type, string Description)[] fields =
        [
            ("file", JsonSchemaType.String, "The file in which the fault lies."),
            ("line", JsonSchemaType.Integer, "Its line, from 1."),
            ("column", JsonSchemaType.Integer | JsonSchemaType.String, "Its column."),
            ("setting", JsonSchemaType.String, "The field or parameter at fault."),
            ("traceId", JsonSchemaType.String, "Finds the request in the services' logs."),
        ];
        foreach (var (name, type, description) in fields)
        {
            problem.Properties![name] = new OpenApiSchema { Type = type, Description = description };
        }
    }
}
