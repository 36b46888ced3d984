using Google.Protobuf;
using Grpc.Core;
using Ostwald.Contracts.Grpc.Internal;
using Ostwald.Contracts.Json;
using Ostwald.ServiceDefaults.Hosting;
using Ostwald.ServiceDefaults.Store;

namespace Ostwald.ServiceDefaults.Feeds;

internal sealed class StandingService(
    Copies copies,
    IReadOnlyList<IFeed> feeds,
    StatusCheck status,
    DeadLetters deadLetters,
    IServiceProvider services
) : Standing.StandingBase
{
    public override async Task<Json> Status(StatusRequest request, ServerCallContext context) =>
        new() { Value = ByteString.CopyFrom(OstwaldJson.Write(await status.RunAsync(context.CancellationToken))) };

    public override async Task<RetryReply> Retry(RetryRequest request, ServerCallContext context) =>
        new() { Messages = await deadLetters.EmptyAsync(request.Discard, context.CancellationToken) };

    public override async Task<PositionsReply> Positions(PositionsRequest request, ServerCallContext context)
    {
        var reply = new PositionsReply();
        foreach (var feed in feeds)
        {
            reply.Copies.Add((await copies.HeadsAsync(feed.Kind, context.CancellationToken)).Select(Peers.ToHead));
        }

        foreach (var stream in services.GetService<IReadOnlyList<IOwnedStream>>() ?? [])
        {
            reply.Owned.Add(
                (
                    await services
                        .GetRequiredService<EventStore>()
                        .HeadsAsync(stream.Kind, null, context.CancellationToken)
                ).Select(Peers.ToHead)
            );
        }

        return reply;
    }

    public override async Task<PositionsReply> Rebuild(RebuildRequest request, ServerCallContext context)
    {
        await copies.ClearAsync(context.CancellationToken);
        foreach (var feed in feeds)
        {
            foreach (
                var head in await services
                    .GetRequiredService<Peers>()
                    .HeadsAsync(feed.Kind, null, context.CancellationToken)
            )
            {
                await feed.CatchUpAsync(
                    copies,
                    Contracts.Streams.StreamKinds.PlantOf(head.Stream),
                    context.CancellationToken
                );
            }
        }

        return await Positions(new PositionsRequest(), context);
    }
}
