using System.Security.Claims;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authentication.OpenIdConnect;
using Microsoft.AspNetCore.DataProtection;
using Ostwald.ServiceDefaults.Access;

namespace Ostwald.Reporting.Console;

/// <summary>A session is an encrypted cookie that holds the user's token and nothing else. The token is checked on every request, so revoking it ends the session.</summary>
internal static class Sessions
{
    public const string Cookie = "console";
    public const string Provider = "console-provider";
    public const string ProviderCallback = "/signin-oidc";

    private const string TokenClaim = "token";
    private const string Settings = "Ostwald:Access:Oidc";

    public static void AddSessions(this WebApplicationBuilder builder)
    {
        var access = new AccessSettings(builder.Configuration);
        builder
            .Services.AddDataProtection()
            .SetApplicationName("Ostwald")
            .DisableAutomaticKeyGeneration()
            .AddKeyManagementOptions(keys => keys.XmlRepository = new DerivedKeyRing(access.ServiceToken));
        var schemes = builder
            .Services.AddAuthentication()
            .AddCookie(Cookie, session =>
            {
                Harden(session.Cookie, "ostwald-session");
                (session.ExpireTimeSpan, session.SlidingExpiration) = (TimeSpan.FromHours(12), false);
            });
        if (access.Authority is not null)
        {
            schemes.AddOpenIdConnect(Provider, provider =>
                Configure(provider, access, builder.Configuration.GetSection(Settings))
            );
        }
    }

    public static void Harden(CookieBuilder cookie, string name) =>
        (cookie.Name, cookie.Path, cookie.HttpOnly, cookie.SameSite, cookie.SecurePolicy) = (
            name,
            ConsoleHost.Root,
            true,
            SameSiteMode.Lax,
            CookieSecurePolicy.SameAsRequest
        );

    public static ClaimsPrincipal Holding(string token) =>
        new(new ClaimsIdentity([new Claim(TokenClaim, token)], Cookie));

    /// <summary>From here on a session's request is like any other with a bearer token.</summary>
    public static async Task PresentTokenAsync(HttpContext context)
    {
        if ((await context.AuthenticateAsync(Cookie)).Principal?.FindFirstValue(TokenClaim) is { } token)
        {
            context.Request.Headers.Authorization = $"Bearer {token}";
        }
    }

    private static void Configure(OpenIdConnectOptions provider, AccessSettings access, IConfiguration settings)
    {
        (provider.Authority, provider.RequireHttpsMetadata, provider.SignInScheme, provider.CallbackPath) = (
            access.Authority,
            access.AuthorityNeedsHttps,
            Cookie,
            ProviderCallback
        );
        provider.ClientId = settings["ClientId"] is { Length: > 0 } id ? id : "console";
        provider.ClientSecret = settings["ClientSecret"] is { Length: > 0 } secret ? secret : null;

        // The code comes back by a plain link, with which browsers send lax cookies.
        (provider.ResponseType, provider.ResponseMode, provider.SaveTokens) = ("code", "query", true);
        foreach (var cookie in new[] { provider.CorrelationCookie, provider.NonceCookie })
        {
            (cookie.SameSite, cookie.SecurePolicy) = (SameSiteMode.Lax, CookieSecurePolicy.SameAsRequest);
        }

        foreach (var scope in settings["Scope"]?.Split(' ', StringSplitOptions.RemoveEmptyEntries) ?? [])
        {
            provider.Scope.Add(scope);
        }

        provider.Events.OnTicketReceived = ticket =>
        {
            (ticket.Principal, ticket.Properties) = (
                Holding(ticket.Properties?.GetTokenValue("access_token") ?? ""),
                new AuthenticationProperties()
            );
            return Task.CompletedTask;
        };
        provider.Events.OnRemoteFailure = failure =>
        {
            failure.Response.Redirect($"{ConsoleHost.SignIn}?failed=true");
            failure.HandleResponse();
            return Task.CompletedTask;
        };
    }
}
