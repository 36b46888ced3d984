using System.Formats.Tar;
using Ostwald.Contracts.Auditing;
using Ostwald.Contracts.Grpc.Internal;
using Ostwald.Contracts.Json;
using Ostwald.Contracts.Operating;
using Ostwald.Contracts.Refusals;
using Ostwald.Contracts.Streams;
using Ostwald.ServiceDefaults.Access;
using Ostwald.ServiceDefaults.Hosting;
using Ostwald.ServiceDefaults.Http;

namespace Ostwald.CampaignLedger.Auditing;

/// <summary>The record as it lies, for an auditor to check without taking the servers' word.</summary>
internal static class ExportRecord
{
    public static void Map(WebApplication app)
    {
        app.MapGet($"{Routes.Plant}/events/{{kind}}", Events)
            .Produces<StoredEvent>(contentType: "application/x-ndjson")
            .For(
                Permission.Read,
                "The stored events of one of the plant's streams, with their links, one to a line: plant, readings, quality, assessment, envelope or result."
            );
        app.MapGet($"{Routes.Api}/events/{{kind}}", SharedEvents)
            .Produces<StoredEvent>(contentType: "application/x-ndjson")
            .For(Permission.Read, "The stored events of 'registry' or 'keys'. It needs access to all plants.");
        app.MapGet($"{Routes.Plant}/blobs", BlobsAsync)
            .Produces<Stream>(contentType: "application/x-tar")
            .For(Permission.Read, "A tar of the plant's originals, blocks and reports, each named by its SHA-256.");
        app.MapGet($"{Routes.Api}/streams", WitnessesAsync)
            .For(
                Permission.Read,
                "Where each service says that its own streams, and its copies of the others', stand."
            );
    }

    private static async Task<IReadOnlyList<Witness>> WitnessesAsync(
        HttpContext context,
        Peers peers,
        CancellationToken cancel
    )
    {
        var witnesses = new List<Witness>();
        foreach (var service in Enum.GetValues<Service>().Except([Service.Gateway]))
        {
            var standing = await new Standing.StandingClient(peers.Invoker(service)).PositionsAsync(
                new PositionsRequest(),
                deadline: Peers.QuickDeadline,
                cancellationToken: cancel
            );
            witnesses.AddRange(
                standing.Owned.Select(head => new Witness($"{service}'s count", Peers.ToPosition(head)))
            );
            witnesses.AddRange(
                standing.Copies.Select(head => new Witness($"{service}'s copy", Peers.ToPosition(head)))
            );
        }

        return witnesses.FindAll(witness => context.Caller().Reaches(StreamKinds.PlantOf(witness.Position.Stream)));
    }

    private static async Task<IResult> BlobsAsync(
        string id,
        HttpContext context,
        Records records,
        CancellationToken cancel
    )
    {
        var wanted = (await records.HistoryAsync(id, cancel)).BlobsUpTo([
            .. StreamKinds.Entered.Select(kind => new Position(StreamKinds.Name(kind, id), long.MaxValue, "")),
        ]);
        var blobs = await records.FetchAsync(id, wanted, cancel);
        context.Response.RegisterForDispose(blobs);
        return Results.Stream(
            async body =>
            {
                await using var tar = new TarWriter(body, TarEntryFormat.Gnu, leaveOpen: true);
                foreach (var blob in wanted.Where(blob => blobs.Has(blob.Sha256)))
                {
                    await using Stream content =
                        blobs.BytesOf(blob.Sha256) < 1 << 20 ? new MemoryStream() : Upload.Scratch();
                    blobs.CopyTo(blob.Sha256, content);
                    content.Position = 0;
                    await tar.WriteEntryAsync(
                        new GnuTarEntry(TarEntryType.RegularFile, blob.Sha256) { DataStream = content },
                        cancel
                    );
                }
            },
            "application/x-tar"
        );
    }

    private static IResult Events(string id, string kind, Peers peers, CancellationToken cancel) =>
        StreamKinds.OfPlant.Contains(kind)
            ? Lines(peers, StreamKinds.Name(kind, id), cancel)
            : throw new NotFoundException($"A plant's streams are {Quoted.List(StreamKinds.OfPlant)}.");

    private static IResult SharedEvents(string kind, HttpContext context, Peers peers, CancellationToken cancel)
    {
        context.Caller().MustReach(StreamKinds.AllPlants);
        return kind is StreamKinds.Registry or StreamKinds.Keys
            ? Lines(peers, StreamKinds.Name(kind, StreamKinds.AllPlants), cancel)
            : throw new NotFoundException("The shared streams are 'registry' and 'keys'.");
    }

    private static IResult Lines(Peers peers, string stream, CancellationToken cancel) =>
        Results.Stream(
            async body =>
            {
                await foreach (var stored in peers.EventsAsync(stream, long.MaxValue, cancel))
                {
                    await body.WriteAsync((byte[])[.. OstwaldJson.Write(stored), (byte)'\n'], cancel);
                }
            },
            "application/x-ndjson"
        );
}
