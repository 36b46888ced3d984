using System.Security.Cryptography;
using System.Text.Json.Nodes;
using Scalar.AspNetCore;

namespace Ostwald.Reporting.Console;

/// <summary>
/// The API's reference, drawn by Scalar from the gateway's OpenAPI document. All of it comes from this host.
/// </summary>
internal static class ApiReference
{
    public const string Address = $"{ConsoleHost.Root}/api";

    private const string Document = $"{ConsoleHost.Root}/openapi.json";

    public static void MapReference(this WebApplication app)
    {
        app.MapGet(Document, DocumentAsync).AllowAnonymous().ExcludeFromDescription();
        app.MapScalarApiReference(Address, Configure).AllowAnonymous();
    }

    private static void Configure(ScalarOptions options, HttpContext context)
    {
        // Scalar starts itself from a script in the page, and writes its own styles.
        var nonce = RandomNumberGenerator.GetHexString(32);
        context.Response.Headers.ContentSecurityPolicy =
            $"default-src 'none'; script-src 'self' 'nonce-{nonce}'; style-src 'self' 'unsafe-inline'; "
            + "img-src 'self' data:; connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'";
        options
            .WithTitle("API reference · Ostwald")
            .WithFavicon($"{ConsoleHost.Root}/assets/icon.svg")
            .WithOpenApiRoutePattern(Document)
            .WithNonce(nonce)
            .DisableDefaultFonts()
            .DisableTelemetry()
            .DisableAgent()
            .DisableMcp()
            .HideDeveloperTools()
            .HideClientButton();
    }

    // A page cannot send the session's token, and must try requests at the address that the browser knows.
    private static async Task<JsonObject> DocumentAsync(PublicApi api, HttpRequest request)
    {
        var document = await api.GetAsync<JsonObject>("/openapi/v1.json");
        document["servers"] = new JsonArray(new JsonObject { ["url"] = $"{request.Scheme}://{request.Host}" });
        return document;
    }
}
