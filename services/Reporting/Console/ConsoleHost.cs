using Microsoft.AspNetCore.HttpOverrides;
using Ostwald.Contracts.Operating;
using Ostwald.Reporting.Alerts;
using Ostwald.ServiceDefaults.Access;
using Ostwald.ServiceDefaults.Hosting;

namespace Ostwald.Reporting.Console;

/// <summary>The web console: pages rendered here, which use the public API with their user's own token.</summary>
internal static class ConsoleHost
{
    public const string Root = "/console";
    public const string SignIn = $"{Root}/sign-in";

    private const string ContentPolicy =
        "default-src 'none'; style-src 'self'; script-src 'self'; img-src 'self'; connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'";

    public static void AddConsole(this WebApplicationBuilder builder)
    {
        builder.AddSessions();
        builder.AddAlerts();
        builder
            .Services.AddSingleton<IStartupFilter, BeforeAuthentication>()
            .AddSingleton<Fleet>()
            .AddHttpContextAccessor();
        builder
            .Services.AddRazorPages()
            .AddMvcOptions(pages => pages.Filters.Add(new OutdatedForms()))
            .AddCookieTempDataProvider(notice => Sessions.Harden(notice.Cookie, "ostwald-notice"));
        builder.Services.AddAntiforgery(forgery => Sessions.Harden(forgery.Cookie, "ostwald-form"));

        // An import answers only when it is stored.
        builder
            .Services.AddHttpClient<PublicApi>(http =>
                (http.BaseAddress, http.Timeout) = (
                    builder.Configuration.Address(Service.Gateway, "Http"),
                    TimeSpan.FromMinutes(15)
                )
            )
            .ConfigurePrimaryHttpMessageHandler(() =>
                new SocketsHttpHandler
                {
                    UseProxy = false,
                    UseCookies = false,
                    AllowAutoRedirect = false,
                    ConnectTimeout = TimeSpan.FromSeconds(3),
                }
            );
    }

    public static void MapConsole(this WebApplication app)
    {
        // Before any form is read, so that a stranger cannot make the service store an upload.
        app.Use(
            (context, next) =>
            {
                if (
                    context.Request.Path.StartsWithSegments(Root)
                    && context.Request.Path != SignIn
                    && context.User.AsCaller() is null
                )
                {
                    context.Response.Redirect(
                        HttpMethods.IsGet(context.Request.Method)
                            ? $"{SignIn}{QueryString.Create("next", $"{context.Request.Path}{context.Request.QueryString}")}"
                            : SignIn
                    );
                    return Task.CompletedTask;
                }

                return next(context);
            }
        );
        app.MapRazorPages().AllowAnonymous();
    }

    private sealed class BeforeAuthentication : IStartupFilter
    {
        public Action<IApplicationBuilder> Configure(Action<IApplicationBuilder> next) =>
            app =>
            {
                app.UseWhen(
                    context =>
                        context.Request.Path.StartsWithSegments(Root)
                        || context.Request.Path == Sessions.ProviderCallback,
                    console =>
                    {
                        // The scheme only decides whether the sender's own cookies are marked secure, so any proxy may state it.
                        var forwarded = new ForwardedHeadersOptions
                        {
                            ForwardedHeaders = ForwardedHeaders.XForwardedProto,
                            ForwardLimit = null,
                        };
                        forwarded.KnownIPNetworks.Clear();
                        forwarded.KnownProxies.Clear();
                        console.UseForwardedHeaders(forwarded);
                        console.UseStaticFiles(
                            new StaticFileOptions
                            {
                                RequestPath = $"{Root}/assets",
                                OnPrepareResponse = file => file.Context.Response.Headers.CacheControl = "no-cache",
                            }
                        );
                        console.Use(
                            async (context, rest) =>
                            {
                                var headers = context.Response.Headers;
                                (
                                    headers.ContentSecurityPolicy,
                                    headers.CacheControl,
                                    headers.Pragma,
                                    headers["Referrer-Policy"]
                                ) = (ContentPolicy, "no-cache, no-store", "no-cache", "same-origin");
                                await Sessions.PresentTokenAsync(context);
                                await rest(context);
                            }
                        );
                    }
                );
                next(app);
            };
    }
}
