using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;
using Ostwald.Contracts.Json;
using Ostwald.ServiceDefaults.Access;
using Ostwald.ServiceDefaults.Http;

namespace Ostwald.ServiceDefaults.Describing;

/// <summary>Each service describes its own routes, and the gateway joins the descriptions.</summary>
internal static class ApiDescription
{
    private const string Scheme = "bearer";

    public static void Configure(OpenApiOptions options) =>
        options
            .AddDocumentTransformer((document, _, _) => DescribeDocument(document))
            .AddSchemaTransformer((schema, context, _) => SchemaDescription.Correct(schema, context.JsonTypeInfo))
            .AddOperationTransformer(DescribeOperationAsync);

    private static Task DescribeDocument(OpenApiDocument document)
    {
        document.Info = new OpenApiInfo
        {
            Title = "Ostwald",
            Version = "1",
            Description =
                "N2O emission reductions of nitric acid plants. Errors are RFC 9457 problem details. "
                + "A field without a value is usually left out. The examples are of a synthetic plant.",
        };
        document.Servers = [];

        var bearer = new OpenApiSecurityScheme { Type = SecuritySchemeType.Http, Scheme = Scheme };
        document.AddComponent<IOpenApiSecurityScheme>(Scheme, bearer);
        var reference = new OpenApiSecuritySchemeReference(Scheme, document);
        document.Security = [new OpenApiSecurityRequirement { [reference] = [] }];
        return Task.CompletedTask;
    }

    private static async Task DescribeOperationAsync(
        OpenApiOperation operation,
        OpenApiOperationTransformerContext context,
        CancellationToken cancel
    )
    {
        var metadata = context.Description.ActionDescriptor.EndpointMetadata;
        if (metadata.OfType<Requires>().FirstOrDefault() is { Permission: var permission })
        {
            var roles = permission.Roles().Select(role => OstwaldJson.NameOf(role));
            operation.Description = $"Roles: {string.Join(", ", roles)}.";
        }

        if (metadata.OfType<DescribedBody>().FirstOrDefault() is { } body)
        {
            var schema = body.Type is null
                ? new OpenApiSchema { Type = JsonSchemaType.String, Format = "binary" }
                : await context.GetOrCreateSchemaAsync(body.Type, null, cancel);
            var mediaType = body.Type is null ? "application/octet-stream" : "application/json";
            operation.RequestBody = new OpenApiRequestBody
            {
                Required = true,
                Content = new Dictionary<string, OpenApiMediaType> { [mediaType] = new() { Schema = schema } },
            };
        }

        var path = context.Description.RelativePath ?? "";
        ParameterDescription.Complete(operation, path, metadata);
        ResponseDescription.Complete(operation, path, context.Description.HttpMethod, metadata);
    }
}
