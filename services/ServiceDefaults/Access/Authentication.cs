using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authentication.JwtBearer;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.DataProtection;

namespace Ostwald.ServiceDefaults.Access;

/// <summary>Every program checks its callers itself.</summary>
internal static class Authentication
{
    private const string Either = "bearer";
    private const string Opaque = "token";
    private const string Oidc = "oidc";

    public static void AddAccess(this WebApplicationBuilder builder)
    {
        var access = new AccessSettings(builder.Configuration);
        builder.Services.AddSingleton(access).AddSingleton<KeyLookup>();
        builder.Services.AddDataProtection().KeepKeysInMemory();
        var schemes = builder
            .Services.AddAuthentication(Either)
            .AddPolicyScheme(Either, null, choice =>
                choice.ForwardDefaultSelector = context =>
                    access.Authority is not null && TokenHandler.TokenOf(context)?.Count(c => c == '.') == 2
                        ? Oidc
                        : Opaque
            )
            .AddScheme<AuthenticationSchemeOptions, TokenHandler>(Opaque, null);
        if (access.Authority is not null)
        {
            schemes.AddJwtBearer(Oidc, jwt => Configure(jwt, access));
        }

        // A route that names no policy is open to no one.
        builder
            .Services.AddAuthorizationBuilder()
            .SetFallbackPolicy(
                new AuthorizationPolicyBuilder()
                    .RequireAuthenticatedUser()
                    .RequireAssertion(context => (context.Resource as HttpContext)?.GetEndpoint() is not RouteEndpoint)
                    .Build()
            );
    }

    // The framework makes a key ring at start-up whether or not anything uses it, and the file system is read-only.
    private static void KeepKeysInMemory(this IDataProtectionBuilder protection) =>
        protection.AddKeyManagementOptions(keys =>
            (keys.XmlRepository, keys.XmlEncryptor) = (
                new MemoryKeys(),
                new Microsoft.AspNetCore.DataProtection.XmlEncryption.NullXmlEncryptor()
            )
        );

    private static void Configure(JwtBearerOptions jwt, AccessSettings access)
    {
        (jwt.Authority, jwt.Audience, jwt.RequireHttpsMetadata) = (
            access.Authority,
            access.Audience,
            access.AuthorityNeedsHttps
        );
        (jwt.MapInboundClaims, jwt.IncludeErrorDetails, jwt.TokenValidationParameters.ClockSkew) = (
            false,
            false,
            TimeSpan.FromSeconds(5)
        );
        jwt.Events = new JwtBearerEvents
        {
            OnTokenValidated = context =>
            {
                if (context.Principal!.FromProvider(access) is { } caller)
                {
                    context.Principal = caller.ToPrincipal();
                }
                else
                {
                    context.Fail("The token names no subject.");
                }

                return Task.CompletedTask;
            },
        };
    }

    private sealed class MemoryKeys : Microsoft.AspNetCore.DataProtection.Repositories.IXmlRepository
    {
        private readonly System.Collections.Concurrent.ConcurrentBag<System.Xml.Linq.XElement> keys = [];

        public IReadOnlyCollection<System.Xml.Linq.XElement> GetAllElements() => [.. keys];

        public void StoreElement(System.Xml.Linq.XElement element, string friendlyName) => keys.Add(element);
    }
}
