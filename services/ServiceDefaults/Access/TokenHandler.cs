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

    public static string? TokenOf(HttpContext context)
    {
        var header = context.Request.Headers.Authorization.ToString();
        return header.StartsWith(Prefix, StringComparison.OrdinalIgnoreCase) ? header[Prefix.Length..].Trim() : null;
    }

    protected override async Task<AuthenticateResult> HandleAuthenticateAsync()
    {
        if (TokenOf(Context) is not { } token || await PrincipalOfAsync(token) is not { } principal)
        {
            return AuthenticateResult.NoResult();
        }

        return AuthenticateResult.Success(new AuthenticationTicket(principal, Scheme.Name));
    }

    protected override Task HandleChallengeAsync(AuthenticationProperties properties)
    {
        Response.Headers.WWWAuthenticate = "Bearer";
        return base.HandleChallengeAsync(properties);
    }

    // Hashes are compared, so that the time taken tells neither the secret's length nor its content.
    private static bool Matches(string token, string? secret) =>
        secret is not null && CryptographicOperations.FixedTimeEquals(HashOf(token), HashOf(secret));

    private static byte[] HashOf(string text) => SHA256.HashData(Encoding.UTF8.GetBytes(text));

    private async Task<ClaimsPrincipal?> PrincipalOfAsync(string token)
    {
        if (Matches(token, access.ServiceToken))
        {
            return Callers.Service;
        }

        var caller = Matches(token, access.AdministratorToken)
            ? FirstAdministrator
            : await keys.FindAsync(token, Context.RequestAborted);
        return caller?.ToPrincipal();
    }
}
