using System.Security.Claims;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authentication.OpenIdConnect;
using Microsoft.AspNetCore.DataProtection;
using Ostwald.ServiceDefaults.Access;

namespace Ostwald.Reporting.Console;

/// <summary>
/// A session is an encrypted cookie that holds the user's token and nothing else. The token is checked on every
/// request, so revoking it ends the session.
/// </summary>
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
                session.ExpireTimeSpan = TimeSpan.FromHours(12);
                session.SlidingExpiration = false;
            });
        if (access.Authority is not null)
        {
            schemes.AddOpenIdConnect(Provider, provider =>
                Configure(provider, access, builder.Configuration.GetSection(Settings))
            );
        }
    }

    public static void Harden(CookieBuilder cookie, string name)
    {
        cookie.Name = name;
        cookie.Path = ConsoleHost.Root;
        cookie.HttpOnly = true;
        cookie.SameSite = SameSiteMode.Lax;
        cookie.SecurePolicy = CookieSecurePolicy.SameAsRequest;
    }

    public static ClaimsPrincipal Holding(string token) =>
        new(new ClaimsIdentity([new Claim(TokenClaim, token)], Cookie));

    /// <summary>From here on a session's request is like any other with a bearer token.</summary>
    public static async Task PresentTokenAsync(HttpContext context)
    {
        var session = await context.AuthenticateAsync(Cookie);
        var token = session.Principal?.FindFirstValue(TokenClaim);
        if (token is not null)
        {
            context.Request.Headers.Authorization = $"Bearer {token}";
        }
    }

    private static void Configure(OpenIdConnectOptions provider, AccessSettings access, IConfiguration settings)
    {
        provider.Authority = access.Authority;
        provider.RequireHttpsMetadata = access.AuthorityNeedsHttps;
        provider.SignInScheme = Cookie;
        provider.CallbackPath = ProviderCallback;
        provider.ClientId = settings["ClientId"] is { Length: > 0 } id ? id : "console";
        provider.ClientSecret = settings["ClientSecret"] is { Length: > 0 } secret ? secret : null;

        // The code comes back by a plain link, with which browsers send lax cookies.
        provider.ResponseType = "code";
        provider.ResponseMode = "query";
        provider.SaveTokens = true;
        foreach (var cookie in new[] { provider.CorrelationCookie, provider.NonceCookie })
        {
            cookie.SameSite = SameSiteMode.Lax;
            cookie.SecurePolicy = CookieSecurePolicy.SameAsRequest;
        }

        foreach (var scope in settings["Scope"]?.Split(' ', StringSplitOptions.RemoveEmptyEntries) ?? [])
        {
            provider.Scope.Add(scope);
        }

        provider.Events.OnTicketReceived = KeepOnlyAccessToken;
        provider.Events.OnRemoteFailure = ReturnToSignIn;
    }

    private static Task KeepOnlyAccessToken(TicketReceivedContext ticket)
    {
        var token = ticket.Properties?.GetTokenValue("access_token") ?? "";
        ticket.Principal = Holding(token);
        ticket.Properties = new AuthenticationProperties();
        return Task.CompletedTask;
    }

    private static Task ReturnToSignIn(RemoteFailureContext failure)
    {
        failure.Response.Redirect($"{ConsoleHost.SignIn}?failed=true");
        failure.HandleResponse();
        return Task.CompletedTask;
    }
}
