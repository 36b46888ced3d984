using System.Security.Claims;
using System.Security.Cryptography;
using System.Text;
using System.Text.Encodings.Web;
using Microsoft.AspNetCore.Authentication;
using Microsoft.Extensions.Options;
using Ostwald.Contracts.Access;

namespace Ostwald.ServiceDefaults.Access;

/// <summary>Bearer tokens that are not JWTs: the service token, the first administrator's, and API keys.</summary>
internal sealed class TokenHandler(
    IOptionsMonitor<AuthenticationSchemeOptions> options,
    ILoggerFactory logs,
    UrlEncoder encoder,
    AccessSettings access,
    KeyLookup keys
) : AuthenticationHandler<AuthenticationSchemeOptions>(options, logs, encoder)
{
    private const string Prefix = "Bearer ";

    private static readonly Caller FirstAdministrator = new("administrator", [Role.Administrator], [Caller.AllPlants]);

    public static string? TokenOf(HttpContext context) =>
        context.Request.Headers.Authorization.ToString() is var header
        && header.StartsWith(Prefix, StringComparison.OrdinalIgnoreCase)
            ? header[Prefix.Length..].Trim()
            : null;

    protected override async Task<AuthenticateResult> HandleAuthenticateAsync()
    {
        var principal = TokenOf(Context) switch
        {
            null => null,
            var token when Matches(token, access.ServiceToken) => Callers.Service,
            var token when Matches(token, access.AdministratorToken) => FirstAdministrator.ToPrincipal(),
            var token => (await keys.FindAsync(token, Context.RequestAborted))?.ToPrincipal(),
        };
        return principal is ClaimsPrincipal known
            ? AuthenticateResult.Success(new AuthenticationTicket(known, Scheme.Name))
            : AuthenticateResult.NoResult();
    }

    protected override Task HandleChallengeAsync(AuthenticationProperties properties)
    {
        Response.Headers.WWWAuthenticate = "Bearer";
        return base.HandleChallengeAsync(properties);
    }

    private static bool Matches(string token, string? secret) =>
        secret is not null
        && CryptographicOperations.FixedTimeEquals(
            SHA256.HashData(Encoding.UTF8.GetBytes(token)),
            SHA256.HashData(Encoding.UTF8.GetBytes(secret))
        );
}
