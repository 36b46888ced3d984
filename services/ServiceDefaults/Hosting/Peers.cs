using System.Collections.Concurrent;
using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Text.Json;
using Grpc.Core;
using Grpc.Core.Interceptors;
using Grpc.Net.Client;
using Ostwald.Contracts.Grpc.Internal;
using Ostwald.Contracts.Json;
using Ostwald.Contracts.Operating;
using Ostwald.Contracts.Streams;
using Ostwald.ServiceDefaults.Access;
using Ostwald.ServiceDefaults.Http;
using Ostwald.ServiceDefaults.Store;

namespace Ostwald.ServiceDefaults.Hosting;

/// <summary>The other services, over gRPC.</summary>
public sealed class Peers(IConfiguration settings, AccessSettings access) : IDisposable
{
    private const int MaxMessageBytes = 64 << 20;
    private const int HashesPerCall = 2000;

    private static readonly TimeSpan ReconnectWithin = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan AskAgainAfter = TimeSpan.FromMilliseconds(200);
    private static readonly TimeSpan QuickAnswer = TimeSpan.FromSeconds(10);

    private readonly ConcurrentDictionary<Service, GrpcChannel> channels = new();
    private readonly ConcurrentDictionary<string, Batching<string, List<Position>>> headsByKind = new();

    public static DateTime QuickDeadline => DateTime.UtcNow + QuickAnswer;

    public static Head ToHead(Position position) =>
        new()
        {
            Stream = position.Stream,
            Version = position.Version,
            Hash = position.Hash,
        };

    public static Position ToPosition(Head head) => new(head.Stream, head.Version, head.Hash);

    public CallInvoker Invoker(Service service) =>
        channels
            .GetOrAdd(service, Connect)
            .Intercept(headers =>
            {
                headers.Add("authorization", $"Bearer {access.ServiceToken}");
                return headers;
            });

    /// <summary>Of one plant, or of all. A stream that has no event is left out.</summary>
    public async Task<IReadOnlyList<Position>> HeadsAsync(string kind, string? plant, CancellationToken cancel)
    {
        if (plant is null)
        {
            return await AskForHeadsAsync(kind, plants: [], cancel);
        }

        var batching = headsByKind.GetOrAdd(kind, _ => new(plants => AskForHeadsAsync(kind, plants, default)));
        var stream = StreamKinds.Name(kind, plant);
        var heads = await batching.RunAsync(plant, cancel);
        return heads.FindAll(head => head.Stream == stream);
    }

    /// <summary>
    /// Where the streams that people write to stand now, as their owners say. It refuses a plant that is not
    /// registered.
    /// </summary>
    /// <param name="patience">
    /// How long the caller can wait. An owner that is just starting is asked again for that long, up to five seconds.
    /// </param>
    public async Task<IReadOnlyList<Position>> EnteredAsync(string plant, TimeSpan patience, CancellationToken cancel)
    {
        var byKind = await Task.WhenAll(
            StreamKinds.Entered.Select(kind => PatientHeadsAsync(kind, plant, patience, cancel))
        );
        var heads = byKind.SelectMany(head => head).ToList();
        var isRegistered = heads.Exists(head => StreamKinds.KindOf(head.Stream) == StreamKinds.Plant);
        return isRegistered ? heads : throw Routes.NoPlant(plant);
    }

    public async IAsyncEnumerable<T> PublicationsAsync<T>(
        Position after,
        [EnumeratorCancellation] CancellationToken cancel
    )
    {
        using var call = Owner(StreamKinds.KindOf(after.Stream))
            .Publications(
                new PublicationsRequest { Stream = after.Stream, AfterVersion = after.Version },
                cancellationToken: cancel
            );
        await foreach (var json in call.ResponseStream.ReadAllAsync(cancel))
        {
            yield return OstwaldJson.Read<T>(json.Value.Span);
        }
    }

    public IAsyncEnumerable<StoredEvent> EventsAsync(string stream, long toVersion, CancellationToken cancel) =>
        RawEventsAsync(stream, afterVersion: 0, toVersion, cancel)
            .Select(raw => new StoredEvent(
                stream,
                raw.Version,
                raw.Type,
                JsonElement.Parse(raw.DataJson.Span),
                OstwaldJson.Read<EventLink>(raw.LinkJson.Span)
            ));

    /// <summary>The events with their JSON unparsed.</summary>
    public async IAsyncEnumerable<EventMessage> RawEventsAsync(
        string stream,
        long afterVersion,
        long toVersion,
        [EnumeratorCancellation] CancellationToken cancel
    )
    {
        var request = new EventsRequest
        {
            Stream = stream,
            AfterVersion = afterVersion,
            ToVersion = toVersion,
            InPages = true,
        };
        using var call = Owner(StreamKinds.KindOf(stream)).Events(request, cancellationToken: cancel);
        await foreach (var page in call.ResponseStream.ReadAllAsync(cancel))
        {
            yield return page;
            foreach (var following in page.Following)
            {
                yield return following;
            }
        }
    }

    /// <summary>A text that changes whenever a row of the stream, up to this position, is written or deleted.</summary>
    public async Task<string> RowStampAsync(Position to, CancellationToken cancel)
    {
        var owner = Owner(StreamKinds.KindOf(to.Stream));
        var reply = await owner.RowStampAsync(ToHead(to), deadline: QuickDeadline, cancellationToken: cancel);
        return reply.Stamp;
    }

    /// <summary>The parts of each blob come together and in order.</summary>
    public async IAsyncEnumerable<BlobPart> BlobsAsync(
        string kind,
        string plant,
        IEnumerable<string> hashes,
        [EnumeratorCancellation] CancellationToken cancel
    )
    {
        foreach (var some in hashes.Distinct().Chunk(HashesPerCall))
        {
            using var call = Owner(kind)
                .Blobs(new BlobsRequest { Plant = plant, Sha256 = { some } }, cancellationToken: cancel);
            await foreach (var part in call.ResponseStream.ReadAllAsync(cancel))
            {
                yield return part;
            }
        }
    }

    public void Dispose()
    {
        foreach (var channel in channels.Values)
        {
            channel.Dispose();
        }
    }

    private async Task<List<Position>> AskForHeadsAsync(
        string kind,
        IReadOnlyList<string> plants,
        CancellationToken cancel
    )
    {
        var request = new HeadsRequest { Kind = kind, Plants = { plants } };
        var reply = await Owner(kind).HeadsAsync(request, deadline: QuickDeadline, cancellationToken: cancel);
        return [.. reply.Heads.Select(ToPosition)];
    }

    private async Task<IReadOnlyList<Position>> PatientHeadsAsync(
        string kind,
        string plant,
        TimeSpan patience,
        CancellationToken cancel
    )
    {
        var started = Stopwatch.GetTimestamp();
        var limit = patience < ReconnectWithin ? patience : ReconnectWithin;
        while (true)
        {
            try
            {
                return await HeadsAsync(kind, plant, cancel);
            }
            catch (Exception fault) when (Problems.IsOutage(fault) && Stopwatch.GetElapsedTime(started) < limit)
            {
                await Task.Delay(AskAgainAfter, cancel);
            }
        }
    }

    private Streams.StreamsClient Owner(string kind) => new(Invoker(StreamOwners.Of(kind)));

    private GrpcChannel Connect(Service service)
    {
        // Pings find a peer that vanished without closing, and a bounded lifetime spreads calls over new replicas.
        var connections = new SocketsHttpHandler
        {
            UseProxy = false,
            ConnectTimeout = TimeSpan.FromSeconds(3),
            PooledConnectionLifetime = TimeSpan.FromMinutes(2),
            KeepAlivePingDelay = TimeSpan.FromSeconds(15),
            KeepAlivePingTimeout = TimeSpan.FromSeconds(15),
            EnableMultipleHttp2Connections = true,
        };

        // Given a handler, gRPC watches the connection itself, and after a failure refuses every call until its own
        // next attempt. Given a client, each call tries for itself, so a peer that has just started is reached at once.
        var options = new GrpcChannelOptions
        {
            HttpClient = new HttpClient(connections) { Timeout = Timeout.InfiniteTimeSpan },
            DisposeHttpClient = true,
            MaxReceiveMessageSize = MaxMessageBytes,
            ThrowOperationCanceledOnCancellation = true,
        };
        return GrpcChannel.ForAddress(settings.Address(service, "Grpc"), options);
    }
}
