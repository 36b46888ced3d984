using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;
using Ostwald.Contracts.Json;
using Ostwald.Contracts.Plants;
using Ostwald.ServiceDefaults.Access;

namespace Ostwald.ServiceDefaults.Http;

/// <summary>Each service describes its own routes, and the gateway joins the descriptions.</summary>
internal static class ApiDescription
{
    private const string Scheme = "bearer";

    public static void Configure(OpenApiOptions options) =>
        options
            .AddDocumentTransformer(
                (document, _, _) =>
                {
                    document.Info = new OpenApiInfo
                    {
                        Title = "Ostwald",
                        Version = "1",
                        Description =
                            "N2O emission reductions of nitric acid plants. Errors are RFC 9457 problem details.",
                    };
                    document.Servers = [];
                    document.AddComponent<IOpenApiSecurityScheme>(
                        Scheme,
                        new OpenApiSecurityScheme { Type = SecuritySchemeType.Http, Scheme = Scheme }
                    );
                    document.Security =
                    [
                        new OpenApiSecurityRequirement { [new OpenApiSecuritySchemeReference(Scheme, document)] = [] },
                    ];
                    return Task.CompletedTask;
                }
            )
            .AddSchemaTransformer(
                (schema, context, _) =>
                {
                    var type = Nullable.GetUnderlyingType(context.JsonTypeInfo.Type) ?? context.JsonTypeInfo.Type;
                    if (type == typeof(PlantTime))
                    {
                        (schema.Type, schema.Description) = (
                            JsonSchemaType.String,
                            "An ISO 8601 time. Without an offset it is in the plant's time zone."
                        );
                    }

                    return Task.CompletedTask;
                }
            )
            .AddOperationTransformer(DescribeAsync);

    private static async Task DescribeAsync(
        OpenApiOperation operation,
        OpenApiOperationTransformerContext context,
        CancellationToken cancel
    )
    {
        var metadata = context.Description.ActionDescriptor.EndpointMetadata;
        if (metadata.OfType<Requires>().FirstOrDefault() is { Permission: var permission })
        {
            operation.Description =
                $"Roles: {string.Join(", ", permission.Roles().Select(role => OstwaldJson.NameOf(role)))}.";
        }

        if (metadata.OfType<DescribedBody>().FirstOrDefault() is { } body)
        {
            var schema = body.Type is null
                ? new OpenApiSchema { Type = JsonSchemaType.String, Format = "binary" }
                : await context.GetOrCreateSchemaAsync(body.Type, null, cancel);
            operation.RequestBody = new OpenApiRequestBody
            {
                Required = true,
                Content = new Dictionary<string, OpenApiMediaType>
                {
                    [body.Type is null ? "application/octet-stream" : "application/json"] = new() { Schema = schema },
                },
            };
        }
    }
}
