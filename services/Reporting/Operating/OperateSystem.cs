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
                "Each service's lag, dead letters and diverged streams. It needs access to all plants."
            );
        system
            .MapPost("/retry", RetryAsync)
            .For(
                Permission.Administer,
                "Deliver dead-lettered messages again, or 'discard' them, in one 'service' or all."
            );
        system
            .MapPost("/rebuild", RebuildAsync)
            .For(
                Permission.Administer,
                "Drop the read models of one 'service' or all, and fetch them again. Where a stream has diverged it needs 'force'."
            );
    }

    private static async Task<SystemStatus> StatusAsync(Peers peers, CancellationToken cancel)
    {
        var all = await Task.WhenAll(Services.Select(service => StatusOfAsync(service, peers, cancel)));
        return new SystemStatus(
            all.All(one => one is { Reachable: true, BrokerConnected: true, DeadLetters: 0, Diverged: [] }),
            all
        );
    }

    private static Task<Mended[]> RetryAsync(
        Peers peers,
        CancellationToken cancel,
        string? service = null,
        bool discard = false
    ) =>
        Task.WhenAll(
            Named(service)
                .Select(async one => new Mended(
                    $"{one}",
                    (
                        await Client(one, peers)
                            .RetryAsync(new RetryRequest { Discard = discard }, cancellationToken: cancel)
                    ).Messages
                ))
        );

    private static async Task<Mended[]> RebuildAsync(
        Peers peers,
        CancellationToken cancel,
        string? service = null,
        bool force = false
    )
    {
        var named = Named(service);
        if (
            !force
            && (await Task.WhenAll(named.Select(one => StatusOfAsync(one, peers, cancel))))
                .SelectMany(status => status.Diverged)
                .FirstOrDefault()
                is { } stream
        )
        {
            throw new ConflictException(
                $"The owner of {stream} has lost events, and the copy is evidence of it. Restore all the databases to one point, or give 'force'."
            );
        }

        return await Task.WhenAll(
            named.Select(async one => new Mended(
                $"{one}",
                (await Client(one, peers).RebuildAsync(new RebuildRequest(), cancellationToken: cancel)).Copies.Count
            ))
        );
    }

    private static async Task<ServiceStatus> StatusOfAsync(Service service, Peers peers, CancellationToken cancel)
    {
        try
        {
            return OstwaldJson.Read<ServiceStatus>(
                (
                    await Client(service, peers)
                        .StatusAsync(new StatusRequest(), deadline: Peers.QuickDeadline, cancellationToken: cancel)
                )
                    .Value
                    .Span
            );
        }
        catch (Exception fault) when (Problems.IsOutage(fault))
        {
            return new ServiceStatus($"{service}", Reachable: false);
        }
    }

    private static Service[] Named(string? name) =>
        Array.FindAll(Services, service =>
            name is null || name.Equals($"{service}", StringComparison.OrdinalIgnoreCase)
        )
            is { Length: > 0 } found
            ? found
            : throw BadInputException.At(
                "service",
                $"{Quoted.Text(name!)} is not one of {Quoted.List(Services.Select(service => $"{service}"))}."
            );

    private static Standing.StandingClient Client(Service service, Peers peers) => new(peers.Invoker(service));
}
