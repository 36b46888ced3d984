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
    public static void Map(WebApplication app) =>
        app.MapPut(Routes.Plant, PutAsync)
            .For(
                Permission.Operate,
                "Register a plant from its plant.json, or bring it up to date. "
                    + "Campaigns and records that the body leaves out are kept. "
                    + "Changing what is recorded needs a 'reason'. "
                    + "A mapping that would empty over a tenth of a channel's hours also needs 'emptyHours'."
            );

    private static async Task<Receipt> PutAsync(
        string id,
        string? reason,
        Body<Plant> body,
        HttpContext context,
        PlantLog log,
        Peers peers,
        StoredEvidence evidence,
        TimeProvider time,
        bool emptyHours = false
    )
    {
        var plant = body.Read(stated => Checked(stated, id));
        var mapped = new Receipt(Changed: false, Positions: []);
        var registered = await log.WriteAsync(
            id,
            reason,
            context,
            known => PlantStream.Accept(known, plant, time.GetUtcNow()),
            HandOverMappingAsync
        );
        return new Receipt(registered.Changed || mapped.Changed, [.. registered.Positions, .. mapped.Positions]);

        async Task HandOverMappingAsync(Plant? before, Authorship by)
        {
            if (before is not null && before.TimeZone != plant.TimeZone)
            {
                await CheckTestsFitClockAsync(plant, evidence, context.RequestAborted);
            }

            mapped = await SetMappingAsync(peers, plant, by, emptyHours, context.RequestAborted);
        }
    }

    private static Plant Checked(Plant stated, string id)
    {
        BadInputException.Unless(
            stated.Id == id,
            "id",
            $"The route names the plant {Quoted.Text(id)}, and the body {Quoted.Text(stated.Id)}."
        );
        BadInputException.Unless(stated.Readings is not null, "", "'readings' is missing.");
        return PlantFile.Checked(stated);
    }

    // A test's local time may not exist in the new zone. Judging the tests refuses such a one.
    private static async Task CheckTestsFitClockAsync(Plant plant, StoredEvidence evidence, CancellationToken cancel)
    {
        var tests = QualityRecord.Stream.Fold(await evidence.AllEventsAsync(StreamKinds.Quality, plant.Id, cancel));
        tests.Judge(PlantClock.For(plant.TimeZone));
    }

    private static async Task<Receipt> SetMappingAsync(
        Peers peers,
        Plant plant,
        Authorship by,
        bool mayEmptyHours,
        CancellationToken cancel
    )
    {
        var request = new SetMappingRequest
        {
            Plant = plant.Id,
            MappingJson = ByteString.CopyFrom(OstwaldJson.Write(PlantFile.MappingOf(plant))),
            Author = by.Author,
            Reason = by.Reason ?? "",
            MayEmptyHours = mayEmptyHours,
        };
        var acquisition = new Mappings.MappingsClient(peers.Invoker(Service.Acquisition));
        try
        {
            var answer = await acquisition.SetAsync(request, cancellationToken: cancel);
            return OstwaldJson.Read<Receipt>(answer.Value.Span);
        }
        catch (RpcException answer) when (GrpcRefusals.RefusalIn(answer) is { } refusal)
        {
            throw refusal;
        }
    }
}
