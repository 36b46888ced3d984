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
            var parts = await Task.WhenAll(
                Enum.GetValues<Service>()
                    .Except([Service.Gateway])
                    .Select(service =>
                        client.GetFromJsonAsync<JsonObject>(new Uri(settings.Address(service, "Http"), Path), cancel)
                    )
            );
            return parts.Aggregate(new JsonObject(), (joined, part) => Merge(joined, part!));
        }
        catch (HttpRequestException)
        {
            throw new NotReadyException(Problems.Outage);
        }
    }

    // Services share types and some paths, so what is there already is the same and stays.
    private static JsonObject Merge(JsonObject joined, JsonObject part, int depth = 0)
    {
        foreach (var (name, value) in part.Where(member => depth > 0 || member.Key != "tags"))
        {
            if (
                !joined.TryAdd(name, value?.DeepClone())
                && depth < 2
                && (joined[name], value) is (JsonObject known, JsonObject more)
            )
            {
                Merge(known, more, depth + 1);
            }
        }

        return joined;
    }
}
