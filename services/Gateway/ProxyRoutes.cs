using Ostwald.Contracts.Operating;
using Ostwald.ServiceDefaults.Access;
using Ostwald.ServiceDefaults.Hosting;
using Ostwald.ServiceDefaults.Http;
using Yarp.ReverseProxy.Configuration;
using Yarp.ReverseProxy.Forwarder;
using Yarp.ReverseProxy.Transforms;

namespace Ostwald.Gateway;

/// <summary>Which service answers what. The gateway lets in any user; the service decides what that user may do.</summary>
internal static class ProxyRoutes
{
    private const string AnyUser = "user";
    private const string Anyone = "anonymous";
    private const long FileBytes = 8L << 30;
    private const long ReportBytes = 64 << 20;
    private const long ConsoleBytes = 256 << 20;

    // An import answers only when it is stored, and a bundle when it is written.
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(15);

    private static readonly RouteConfig[] Table =
    [
        Rest(Service.Acquisition, $"{Routes.Plant}/readings") with
        {
            MaxRequestBodySize = FileBytes,
        },
        .. new[] { "production", "mapping", "files", "invalidations" }.Select(part =>
            Rest(Service.Acquisition, $"{Routes.Plant}/{part}")
        ),
        Rest(Service.Calibration, $"{Routes.Plant}/tests") with
        {
            MaxRequestBodySize = ReportBytes,
        },
        .. new[] { "quality", "analysers", "schedule" }.Select(part =>
            Rest(Service.Calibration, $"{Routes.Plant}/{part}")
        ),
        Rest(Service.Calibration, $"{Routes.Api}/uncertainty"),
        Rest(Service.OperatingEnvelope, $"{Routes.Plant}/envelope"),
        .. new[] { "results", "reports" }.Select(part => Rest(Service.Reporting, $"{Routes.Plant}/{part}")),
        .. new[] { "verified-reductions", "reports", "system" }.Select(part =>
            Rest(Service.Reporting, $"{Routes.Api}/{part}")
        ),
        Rest(Service.CampaignLedger, Routes.Api),
        Rest(Service.CampaignLedger, "/.well-known/jwks.json") with
        {
            AuthorizationPolicy = Anyone,
        },
        Page("/console") with
        {
            MaxRequestBodySize = ConsoleBytes,
        },
        Page("/signin-oidc"),
        Grpc(Service.Acquisition, "ostwald.v1.Readings"),
        Grpc(Service.Reporting, "ostwald.v1.VerifiedReductions"),
    ];

    public static void AddRoutes(this WebApplicationBuilder builder)
    {
        builder
            .Services.AddAuthorizationBuilder()
            .AddPolicy(AnyUser, policy => policy.RequireAssertion(context => context.User.AsCaller() is not null));
        builder
            .Services.AddHttpClient()
            .AddReverseProxy()
            .LoadFromMemory(
                Table,
                [
                    .. Table
                        .Select(route => route.ClusterId!)
                        .Distinct()
                        .Select(id => ClusterOf(id, builder.Configuration)),
                ]
            )
            .ConfigureHttpClient(
                (_, handler) =>
                    (handler.ConnectTimeout, handler.PooledConnectionLifetime) = (
                        TimeSpan.FromSeconds(3),
                        TimeSpan.FromMinutes(2)
                    )
            );
    }

    public static void MapRoutes(this WebApplication app) =>
        app.MapReverseProxy(proxy =>
            proxy.Use(
                async (context, next) =>
                {
                    await next();
                    if (context.GetForwarderErrorFeature() is { } failure && !context.Response.HasStarted)
                    {
                        context.Response.StatusCode = RefusalIn(failure.Exception)?.StatusCode
                            ?? StatusCodes.Status503ServiceUnavailable;
                    }
                }
            )
        );

    private static BadHttpRequestException? RefusalIn(Exception? fault) =>
        fault switch
        {
            null or BadHttpRequestException => (BadHttpRequestException?)fault,
            AggregateException several => several
                .InnerExceptions.Select(RefusalIn)
                .FirstOrDefault(refusal => refusal is not null),
            _ => RefusalIn(fault.InnerException),
        };

    private static RouteConfig Rest(Service service, string prefix) =>
        new()
        {
            RouteId = prefix,
            ClusterId = $"{service}:Http",
            AuthorizationPolicy = AnyUser,
            Match = new RouteMatch { Path = $"{prefix}/{{**rest}}" },
        };

    // The console checks its own cookie, and needs the browser's address to be sent back to after signing in.
    private static RouteConfig Page(string prefix) =>
        (Rest(Service.Reporting, prefix) with { AuthorizationPolicy = Anyone })
            .WithTransformUseOriginalHostHeader()
            .WithTransformXForwarded(xProto: ForwardedTransformActions.Append);

    private static RouteConfig Grpc(Service service, string name) =>
        Rest(service, $"/{name}") with
        {
            ClusterId = $"{service}:Grpc",
        };

    private static ClusterConfig ClusterOf(string id, IConfiguration settings)
    {
        var (service, protocol) = (Enum.Parse<Service>(id.Split(':')[0]), id.Split(':')[1]);
        return new ClusterConfig
        {
            ClusterId = id,
            Destinations = new Dictionary<string, DestinationConfig>
            {
                [id] = new() { Address = $"{settings.Address(service, protocol)}" },
            },
            HttpRequest = new ForwarderRequestConfig
            {
                ActivityTimeout = Patience,
                Version = protocol == "Grpc" ? new Version(2, 0) : new Version(1, 1),
                VersionPolicy = HttpVersionPolicy.RequestVersionExact,
            },
        };
    }
}
