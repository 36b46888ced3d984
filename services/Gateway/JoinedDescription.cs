using System.Text.Json.Nodes;
using Ostwald.Contracts.Operating;
using Ostwald.ServiceDefaults.Access;
using Ostwald.ServiceDefaults.Hosting;
using Ostwald.ServiceDefaults.Http;

namespace Ostwald.Gateway;

/// <summary>One OpenAPI document, joined from the five services' own.</summary>
internal static class JoinedDescription
{
    private const string Path = "/openapi/v1.json";

    // Deep enough to join the methods of one path, and the schemas under "components".
    private const int MergedDepth = 2;

    public static void Map(WebApplication app) => app.MapGet(Path, JoinAsync).Allow(Permission.SignedIn);

    private static async Task<JsonObject> JoinAsync(
        HttpContext context,
        IHttpClientFactory clients,
        IConfiguration settings,
        CancellationToken cancel
    )
    {
        var client = clients.CreateClient();
        client.DefaultRequestHeaders.TryAddWithoutValidation(
            "Authorization",
            context.Request.Headers.Authorization.ToString()
        );
        try
        {
            var addresses = Enum.GetValues<Service>()
                .Except([Service.Gateway])
                .Select(service => new Uri(settings.Address(service, "Http"), Path));
            var parts = await Task.WhenAll(
                addresses.Select(address => client.GetFromJsonAsync<JsonObject>(address, cancel))
            );
            var joined = new JsonObject();
            foreach (var part in parts)
            {
                Merge(joined, part!, depth: 0);
            }

            joined["servers"] = new JsonArray(new JsonObject { ["url"] = AddressOf(context.Request) });
            ApiTopics.AddTo(joined);
            ApiExamples.AddTo(joined);
            return joined;
        }
        catch (HttpRequestException)
        {
            throw new NotReadyException(Problems.Outage);
        }
    }

    // Only the caller is told this, so it may state its own scheme through whatever proxy it came by.
    private static string AddressOf(HttpRequest request)
    {
        var isSecure =
            request.IsHttps
            || request.Headers["X-Forwarded-Proto"].ToString().StartsWith("https", StringComparison.Ordinal);
        return $"{(isSecure ? "https" : "http")}://{request.Host}";
    }

    // Services share types and some paths, so what is there already is the same and stays.
    private static void Merge(JsonObject joined, JsonObject part, int depth)
    {
        foreach (var (name, value) in part)
        {
            if (depth == 0 && name == "tags")
            {
                continue;
            }

            if (!joined.ContainsKey(name))
            {
                joined.Add(name, value?.DeepClone());
            }
            else if (depth < MergedDepth && joined[name] is JsonObject known && value is JsonObject more)
            {
                Merge(known, more, depth + 1);
            }
        }
    }
}
