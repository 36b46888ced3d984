using System.Net;
using System.Text;
using System.Text.RegularExpressions;
using Google.Protobuf.Reflection;
using Ostwald.Contracts.Grpc;
using Ostwald.LocalSystem;

namespace Ostwald.SystemTests.Access;

/// <summary>
/// Who may call what is stated here a second time, by kind of route.
/// A route with no policy lets no one in, and so fails.
/// </summary>
public sealed class RouteWalkTests(RunningSystem system)
{
    private const string Plant = "walked";

    private static readonly string[] Roles = ["administrator", "operator", "ingest", "verifier", "auditor", "consumer"];

    private static readonly (string Routes, string Roles)[] Allowed =
    [
        ("^GET /api/v1/(me|jwks)$", "administrator operator ingest verifier auditor consumer"),
        ("^[A-Z]+ /api/v1/(keys|system)", "administrator"),
        (
            "^GET .*/(verified-reductions|verified-emissions|statements|credits)|^POST /ostwald.v1.VerifiedReductions/",
            "administrator operator verifier auditor consumer"
        ),
        ("^GET .*/mapping$", "administrator operator ingest verifier auditor"),
        ("^GET /api/v1/|^POST /api/v1/(estimate|uncertainty)$", "administrator operator verifier auditor"),
        (
            "^POST /api/v1/plants/{id}/(readings|production)|^POST /ostwald.v1.Readings/",
            "administrator operator ingest"
        ),
        ("^POST .*/(accept|return|verify|revoke)$", "verifier"),
        ("^(POST|PUT|DELETE) /api/v1/plants/{id}", "administrator operator"),
        ("^POST /ostwald.internal.v1.", "service"),
    ];

    [Fact]
    public async Task Every_route_lets_in_just_its_roles_for_just_their_plants_at_the_gateway_and_at_its_service()
    {
        var callers = await CallersAsync();
        var gatewayRoutes = await RoutesOfAsync(system.Admin);
        var walked = new List<string>();
        foreach (var service in Installation.Services)
        {
            var direct = system.Installation.Addresses[service].HttpUrl;
            foreach (var route in await RoutesOfAsync(system.Admin with { Url = direct }))
            {
                walked.Add(route);
                await Task.WhenAll(
                    callers.Select(async caller =>
                    {
                        var expected = (route, caller.Name, Expected(route, caller));
                        var atService = await AnswerAsync(new Api(direct, caller.Token), route);
                        Assert.Equal(expected, (route, caller.Name, atService));
                        var atGateway = await AnswerAsync(system.As(caller.Token), route);
                        Assert.Equal(expected, (route, caller.Name, atGateway));
                    })
                );
            }
        }

        Assert.Equal(gatewayRoutes.Order(), walked.Order());
        Assert.Contains("GET /api/v1/plants/{id}/results", walked);
    }

    [Fact]
    public async Task Every_gRPC_method_does_too_and_the_gateway_routes_no_internal_one()
    {
        var callers = await CallersAsync();
        var methods = typeof(VerifiedReductions)
            .Assembly.GetTypes()
            .Select(type => type.GetProperty("Descriptor")?.GetValue(null))
            .OfType<ServiceDescriptor>()
            .SelectMany(service => service.Methods)
            .ToList();
        Assert.InRange(methods.Count, 10, 100);
        foreach (var method in methods)
        {
            var route = $"POST /{method.Service.FullName}/{method.Name}";
            var isInternal = method.Service.FullName.Contains("internal", StringComparison.Ordinal);
            var allowedToken = isInternal ? system.Installation.ServiceToken : system.Installation.Token;
            var routeWithPlant = NamesPlant(method) ? route + "{id}" : route;
            var served = new List<string>();
            foreach (var (program, address) in system.Installation.Addresses)
            {
                if (await CallAsync(address.GrpcUrl, allowedToken, method) != "allowed")
                {
                    continue;
                }

                served.Add(program);
                foreach (var caller in callers.Where(caller => caller.Role != "service" || !isInternal))
                {
                    var expected = Expected(routeWithPlant, caller);
                    var answer = await CallAsync(address.GrpcUrl, caller.Token, method);
                    Assert.Equal((route, program, caller.Name, expected), (route, program, caller.Name, answer));
                }
            }

            Assert.True(
                served.Except(["Gateway"]).Any() && served.Contains("Gateway") != isInternal,
                $"{route} is served by: {string.Join(", ", served)}"
            );
        }
    }

    private static string Expected(string route, Caller caller)
    {
        if (caller.Role is null)
        {
            return "401";
        }

        var roles = Allowed.FirstOrDefault(rule => Regex.IsMatch(route, rule.Routes)).Roles
            ?? throw new InvalidOperationException($"Say here who may call {route}, not just {caller.Name}.");
        var hasRole = roles.Split(' ').Contains(caller.Role);
        var hasPlant = caller.ReachesPlant || !route.Contains("{id}", StringComparison.Ordinal);
        return hasRole && hasPlant && !NeedsAllPlants(route) ? "allowed" : "403";
    }

    private static bool NamesPlant(MethodDescriptor method) => method.InputType.FindFieldByNumber(1)?.Name == "plant";

    private static bool NeedsAllPlants(string route) =>
        route.Contains("/api/v1/events/", StringComparison.Ordinal)
        || route.Contains("/api/v1/system", StringComparison.Ordinal);

    private static async Task<List<string>> RoutesOfAsync(Api api) =>
        [
            .. (await api.GetAsync("/openapi/v1.json"))["paths"]!
                .AsObject()
                .SelectMany(path =>
                    path.Value!.AsObject().Select(operation => $"{operation.Key.ToUpperInvariant()} {path.Key}")
                ),
        ];

    // The plant does not exist and no body is sent, so a call that is let in changes nothing.
    private static async Task<string> AnswerAsync(Api api, string route)
    {
        var path = Regex.Replace(
            route
                .Split(' ')[1]
                .Replace("{id}", Plant, StringComparison.Ordinal)
                .Replace("{date}", "2020-01-01", StringComparison.Ordinal),
            "{[^}]+}",
            "1"
        );
        using var response = await api.SendAsync(HttpMethod.Parse(route.Split(' ')[0]), path);
        Assert.True(
            response.StatusCode < HttpStatusCode.InternalServerError,
            $"{route} answered {response.StatusCode}."
        );
        Assert.DoesNotContain(
            "no such route",
            await response.Content.ReadAsStringAsync(Command.Cancel),
            StringComparison.Ordinal
        );
        return response.StatusCode is HttpStatusCode.Unauthorized or HttpStatusCode.Forbidden
            ? $"{(int)response.StatusCode}"
            : "allowed";
    }

    private static async Task<string> CallAsync(string url, string? token, MethodDescriptor method)
    {
        // Field 1 as a protobuf string, after gRPC's prefix: a byte for "not compressed", and four for the length.
        byte[] message = NamesPlant(method) ? [0x0A, (byte)Plant.Length, .. Encoding.ASCII.GetBytes(Plant)] : [];
        byte[] frame = [0, 0, 0, 0, (byte)message.Length, .. message];
        using var response = await new Api(url, token).SendAsync(
            HttpMethod.Post,
            $"/{method.Service.FullName}/{method.Name}",
            frame,
            request =>
            {
                request.Version = HttpVersion.Version20;
                request.VersionPolicy = HttpVersionPolicy.RequestVersionExact;
                request.Content!.Headers.ContentType = new("application/grpc");
            }
        );
        if (response.StatusCode != HttpStatusCode.OK)
        {
            return $"{(int)response.StatusCode}";
        }

        const string PermissionDenied = "7";
        const string Unimplemented = "12";
        var headers = response.Headers.Concat(response.TrailingHeaders);
        var status = headers.FirstOrDefault(header => header.Key == "grpc-status").Value?.First();
        return status switch
        {
            PermissionDenied => "403",
            Unimplemented => "absent",
            _ => "allowed",
        };
    }

    private async Task<List<Caller>> CallersAsync()
    {
        List<Caller> callers =
        [
            new("no token", Role: null, ReachesPlant: false, Token: null),
            new("unknown token", Role: null, ReachesPlant: false, "ostwald_0_0"),
            new("service", "service", ReachesPlant: true, system.Installation.ServiceToken),
        ];
        foreach (var role in Roles)
        {
            foreach (var plant in new[] { Plant, "another" })
            {
                var holder = await system.KeyAsync(role, plant);
                callers.Add(new Caller($"{role} of {plant}", role, ReachesPlant: plant == Plant, holder.Token));
            }
        }

        return callers;
    }

    private sealed record Caller(string Name, string? Role, bool ReachesPlant, string? Token);
}
