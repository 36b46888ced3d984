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

/// <summary>The record exactly as it is stored, for an auditor to check without taking the servers' word.</summary>
internal static class ExportRecord
{
    private const string JsonLines = "application/x-ndjson";
    private const string Tar = "application/x-tar";
    private const int MaxBytesInMemory = 1 << 20;

    public static void Map(WebApplication app)
    {
        app.MapGet($"{Routes.Plant}/events/{{kind}}", PlantEvents)
            .Produces<StoredEvent>(contentType: JsonLines)
            .For(
                Permission.Read,
                "listPlantEvents",
                "The stored events of one of the plant's streams, with their links, one to a line: "
                    + "plant, readings, quality, assessment, envelope or result."
            );
        app.MapGet($"{Routes.Api}/events/{{kind}}", SharedEvents)
            .Produces<StoredEvent>(contentType: JsonLines)
            .For(
                Permission.Read,
                "listSharedEvents",
                "The stored events of 'registry' or 'keys'. It needs access to all plants."
            );
        app.MapGet($"{Routes.Plant}/blobs", BlobsAsync)
            .Produces<Stream>(contentType: Tar)
            .For(
                Permission.Read,
                "getBlobs",
                "A tar of the plant's originals, blocks and reports, each named by its SHA-256."
            );
        app.MapGet($"{Routes.Api}/streams", WitnessesAsync)
            .For(
                Permission.Read,
                "listStreams",
                "Where each service says that its own streams, and its copies of the others', stand."
            );
    }

    private static IResult PlantEvents(string id, string kind, Peers peers, CancellationToken cancel)
    {
        if (!StreamKinds.OfPlant.Contains(kind))
        {
            throw new NotFoundException($"A plant's streams are {Quoted.List(StreamKinds.OfPlant)}.");
        }

        return AsLines(peers, StreamKinds.Name(kind, id), cancel);
    }

    private static IResult SharedEvents(string kind, HttpContext context, Peers peers, CancellationToken cancel)
    {
        context.Caller().MustReach(StreamKinds.AllPlants);
        if (kind is not (StreamKinds.Registry or StreamKinds.Keys))
        {
            throw new NotFoundException("The shared streams are 'registry' and 'keys'.");
        }

        return AsLines(peers, StreamKinds.Name(kind, StreamKinds.AllPlants), cancel);
    }

    private static IResult AsLines(Peers peers, string stream, CancellationToken cancel)
    {
        return Results.Stream(WriteAsync, JsonLines);

        async Task WriteAsync(Stream body)
        {
            await foreach (var stored in peers.EventsAsync(stream, long.MaxValue, cancel))
            {
                byte[] line = [.. OstwaldJson.Write(stored), (byte)'\n'];
                await body.WriteAsync(line, cancel);
            }
        }
    }

    private static async Task<IResult> BlobsAsync(
        string id,
        HttpContext context,
        StoredEvidence evidence,
        CancellationToken cancel
    )
    {
        using var history = await evidence.EnteredHistoryAsync(id, cancel);
        var ends = StreamKinds.Entered.Select(kind => new Position(StreamKinds.Name(kind, id), long.MaxValue, ""));
        var wanted = history.BlobsUpTo([.. ends]);
        var blobs = await evidence.FetchAsync(id, wanted, cancel);
        context.Response.RegisterForDispose(blobs);

        var found = wanted.Select(blob => blob.Sha256).Where(blobs.Has);
        return Results.Stream(body => WriteTarAsync(body, found, blobs, cancel), Tar);
    }

    private static async Task WriteTarAsync(
        Stream body,
        IEnumerable<string> hashes,
        BlobFile blobs,
        CancellationToken cancel
    )
    {
        await using var tar = new TarWriter(body, TarEntryFormat.Gnu, leaveOpen: true);
        foreach (var sha256 in hashes)
        {
            await using Stream content =
                blobs.BytesOf(sha256) < MaxBytesInMemory ? new MemoryStream() : Upload.Scratch();
            blobs.CopyTo(sha256, content);
            content.Position = 0;
            var entry = new GnuTarEntry(TarEntryType.RegularFile, sha256) { DataStream = content };
            await tar.WriteEntryAsync(entry, cancel);
        }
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
            var client = new Standing.StandingClient(peers.Invoker(service));
            var positions = await client.PositionsAsync(
                new PositionsRequest(),
                deadline: Peers.QuickDeadline,
                cancellationToken: cancel
            );
            witnesses.AddRange(
                positions.Owned.Select(head => new Witness($"{service}'s count", Peers.ToPosition(head)))
            );
            witnesses.AddRange(
                positions.Copies.Select(head => new Witness($"{service}'s copy", Peers.ToPosition(head)))
            );
        }

        return witnesses.FindAll(witness => context.Caller().Reaches(StreamKinds.PlantOf(witness.Position.Stream)));
    }
}
