using Microsoft.OpenApi;
using Ostwald.ServiceDefaults.Http;

namespace Ostwald.ServiceDefaults.Describing;

/// <summary>The errors that a route can give follow from its shape.</summary>
internal static class ResponseDescription
{
    public static void Complete(OpenApiOperation operation, string path, string? method, IList<object> metadata)
    {
        var responses = operation.Responses!;
        var problem = responses["400"].Content;
        var namesSomething = path.Contains('{', StringComparison.Ordinal);
        (int Status, bool IsPossible, string Description)[] errors =
        [
            (400, true, "The request cannot be used. 'detail' says why."),
            (401, true, "The token is missing, unknown, expired or revoked."),
            (403, true, "The token's role or plants do not allow this."),
            (404, namesSomething, "Something that the request names is not in the record."),
            (409, namesSomething || method != HttpMethods.Get, "The request contradicts the record."),
            (412, metadata.OfType<TakesEntityTag>().Any(), "The document has changed since that ETag was given."),
            (413, operation.RequestBody is not null, "The request is over a size limit."),
            (429, true, "The rate limit is reached. Wait for as long as Retry-After says."),
            (500, true, "Ostwald failed. The service's log has the cause, under the trace id."),
            (503, true, "Something cannot be reached, or is not ready. Nothing is lost: send the request again."),
        ];
        foreach (var (status, _, description) in errors.Where(error => error.IsPossible))
        {
            responses[$"{status}"] = new OpenApiResponse { Description = description, Content = problem };
        }

        if (metadata.OfType<GivesEntityTag>().FirstOrDefault() is { } tag)
        {
            AddEntityTag(responses, tag);
        }
    }

    private static void AddEntityTag(OpenApiResponses responses, GivesEntityTag tag)
    {
        var header = new OpenApiHeader
        {
            Description = "Changes whenever the content does.",
            Schema = new OpenApiSchema { Type = JsonSchemaType.String },
        };
        ((OpenApiResponse)responses["200"]).Headers = new Dictionary<string, IOpenApiHeader> { ["ETag"] = header };
        if (tag.HonoursIfNoneMatch)
        {
            responses["304"] = new OpenApiResponse { Description = "Nothing has changed since that ETag was given." };
        }
    }
}
