using Google.Protobuf;
using Grpc.Core;
using Ostwald.CampaignLedger.Auditing;
using Ostwald.Contracts.Grpc.Internal;
using Ostwald.Contracts.Json;
using Ostwald.Contracts.Operating;
using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Refusals;
using Ostwald.Contracts.Streams;
using Ostwald.Plants.Record;
using Ostwald.Plants.Time;
using Ostwald.Quality.Record;
using Ostwald.Readings.Mappings;
using Ostwald.ServiceDefaults.Access;
using Ostwald.ServiceDefaults.Hosting;
using Ostwald.ServiceDefaults.Http;
using Ostwald.ServiceDefaults.Store;

namespace Ostwald.CampaignLedger.Plants;

/// <summary>Takes a whole <c>plant.json</c>, and hands its mapping to Acquisition, which owns that.</summary>
internal static class RegisterPlant
{
    public static void Map(WebApplication app)
    {
        app.MapPut(Routes.Plant, PutAsync)
            .For(
                Permission.Operate,
                "Register a plant from its plant.json, or bring it up to date. Campaigns and records that the body leaves out are kept. Changing what is recorded needs a 'reason'."
            );
        app.MapGet(Routes.Plant, (string id, PlantLog log, CancellationToken cancel) => log.ReadAsync(id, cancel))
            .For(Permission.Read, "The plant's settings, campaigns and records. Its 'readings' are at /mapping.");
        app.MapGet($"{Routes.Api}/plants", ListAsync).For(Permission.Read, "The plants that the caller may see.");
    }

    private static async Task<IReadOnlyList<PlantSummary>> ListAsync(
        HttpContext context,
        EventStore store,
        PlantLog log,
        CancellationToken cancel
    ) =>
        await (await store.HeadsAsync(StreamKinds.Plant, null, cancel))
            .Select(head => StreamKinds.PlantOf(head.Stream))
            .Where(context.Caller().Reaches)
            .ToAsyncEnumerable()
            .Select(async (string id, CancellationToken _) => await log.ReadAsync(id, cancel))
            .Select(plant => new PlantSummary(plant.Id, plant.Name, plant.Methodology, plant.TimeZone, plant.Synthetic))
            .ToListAsync(cancel);

    private static async Task<Receipt> PutAsync(
        string id,
        string? reason,
        Body<Plant> body,
        HttpContext context,
        PlantLog log,
        Peers peers,
        Records records,
        TimeProvider time
    )
    {
        var plant = body.Read(stated =>
        {
            BadInputException.Unless(
                stated.Id == id,
                "id",
                $"The route names the plant {Quoted.Text(id)}, and the body {Quoted.Text(stated.Id)}."
            );
            BadInputException.Unless(stated.Readings is not null, "", "'readings' is missing.");
            return PlantFile.Checked(stated);
        });
        Receipt? mapped = null;
        Plant? before = null;
        var receipt = await log.WriteAsync(
            id,
            reason,
            context,
            known => PlantStream.Accept(before = known, plant, time.GetUtcNow()),
            async by =>
            {
                if (before is not null && before.TimeZone != plant.TimeZone)
                {
                    // Tests with local times must still be readable on the new clock.
                    (await records.LatestAsync(QualityRecord.Stream, id, context.RequestAborted)).Judge(
                        PlantClock.For(plant.TimeZone)
                    );
                }

                mapped = await SetMappingAsync(peers, plant, by, context.RequestAborted);
            }
        );
        return new Receipt(receipt.Changed || mapped!.Changed, [.. receipt.Positions, .. mapped!.Positions]);
    }

    private static async Task<Receipt> SetMappingAsync(
        Peers peers,
        Plant plant,
        Authorship by,
        CancellationToken cancel
    )
    {
        try
        {
            var request = new SetMappingRequest
            {
                Plant = plant.Id,
                MappingJson = ByteString.CopyFrom(OstwaldJson.Write(PlantFile.MappingOf(plant))),
                Author = by.Author,
                Reason = by.Reason ?? "",
            };
            return OstwaldJson.Read<Receipt>(
                (
                    await new Mappings.MappingsClient(peers.Invoker(Service.Acquisition)).SetAsync(
                        request,
                        cancellationToken: cancel
                    )
                )
                    .Value
                    .Span
            );
        }
        catch (RpcException answer) when (GrpcRefusals.RefusalIn(answer) is { } refusal)
        {
            throw refusal;
        }
    }
}
