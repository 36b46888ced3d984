using Ostwald.Contracts.Grpc.Internal;
using Ostwald.Contracts.Json;
using Ostwald.Contracts.Operating;
using Ostwald.Contracts.Refusals;
using Ostwald.Contracts.Streams;
using Ostwald.ServiceDefaults.Access;
using Ostwald.ServiceDefaults.Hosting;
using Ostwald.ServiceDefaults.Http;

namespace Ostwald.Reporting.Operating;

/// <summary>For whoever runs the system. None of it changes an event.</summary>
internal static class OperateSystem
{
    private static readonly Service[] Services = [.. Enum.GetValues<Service>().Except([Service.Gateway])];

    public static void Map(WebApplication app)
    {
        var system = app.MapGroup($"{Routes.Api}/system")
            .AddEndpointFilter(
                (context, next) =>
                {
                    context.HttpContext.Caller().MustReach(StreamKinds.AllPlants);
                    return next(context);
                }
            );
        system
            .MapGet("", StatusAsync)
            .For(
                Permission.Administer,
                "getSystemStatus",
                "Each service's lag, dead letters and diverged streams. It needs access to all plants."
            );
        system
            .MapPost("/retry", RetryAsync)
            .For(
                Permission.Administer,
                "retryMessages",
                "Deliver dead-lettered messages again, or 'discard' them, in one 'service' or all."
            );
        system
            .MapPost("/rebuild", RebuildAsync)
            .For(
                Permission.Administer,
                "rebuildReadModels",
                "Drop the read models of one 'service' or all, and fetch them again. "
                    + "Where a stream has diverged it needs 'force'."
            );
    }

    private static async Task<SystemStatus> StatusAsync(Peers peers, CancellationToken cancel)
    {
        var statuses = await Task.WhenAll(Services.Select(service => StatusOfAsync(service, peers, cancel)));
        return new SystemStatus(statuses.All(IsHealthy), statuses);
    }

    private static bool IsHealthy(ServiceStatus status) =>
        status is { Reachable: true, BrokerConnected: true, DeadLetters: 0, Diverged: [] };

    private static Task<Mended[]> RetryAsync(
        Peers peers,
        CancellationToken cancel,
        string? service = null,
        bool discard = false
    )
    {
        async Task<Mended> RetryInAsync(Service one)
        {
            var request = new RetryRequest { Discard = discard };
            var reply = await Client(one, peers).RetryAsync(request, cancellationToken: cancel);
            return new Mended($"{one}", reply.Messages);
        }

        return Task.WhenAll(NamedOrAll(service).Select(RetryInAsync));
    }

    private static async Task<Mended[]> RebuildAsync(
        Peers peers,
        CancellationToken cancel,
        string? service = null,
        bool force = false
    )
    {
        async Task<Mended> RebuildInAsync(Service one)
        {
            var reply = await Client(one, peers).RebuildAsync(new RebuildRequest(), cancellationToken: cancel);
            return new Mended($"{one}", reply.Copies.Count);
        }

        var services = NamedOrAll(service);
        if (!force)
        {
            await RefuseIfDivergedAsync(services, peers, cancel);
        }

        return await Task.WhenAll(services.Select(RebuildInAsync));
    }

    private static async Task RefuseIfDivergedAsync(Service[] services, Peers peers, CancellationToken cancel)
    {
        var statuses = await Task.WhenAll(services.Select(service => StatusOfAsync(service, peers, cancel)));
        var stream = statuses.SelectMany(status => status.Diverged).FirstOrDefault();
        if (stream is not null)
        {
            throw new ConflictException(
                $"The owner of {stream} has lost events, and the copy is evidence of it. "
                    + "Restore all the databases to one point, or give 'force'."
            );
        }
    }

    private static async Task<ServiceStatus> StatusOfAsync(Service service, Peers peers, CancellationToken cancel)
    {
        try
        {
            var reply = await Client(service, peers)
                .StatusAsync(new StatusRequest(), deadline: Peers.QuickDeadline, cancellationToken: cancel);
            return OstwaldJson.Read<ServiceStatus>(reply.Value.Span);
        }
        catch (Exception fault) when (Problems.IsOutage(fault))
        {
            return new ServiceStatus($"{service}", Reachable: false);
        }
    }

    private static Service[] NamedOrAll(string? name)
    {
        if (name is null)
        {
            return Services;
        }

        var named = Array.FindAll(Services, service => name.Equals($"{service}", StringComparison.OrdinalIgnoreCase));
        if (named.Length == 0)
        {
            var known = Quoted.List(Services.Select(service => $"{service}"));
            throw BadInputException.At("service", $"{Quoted.Text(name)} is not one of {known}.");
        }

        return named;
    }

    private static Standing.StandingClient Client(Service service, Peers peers) => new(peers.Invoker(service));
}
