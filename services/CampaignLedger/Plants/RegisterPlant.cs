using Ostwald.Audit.Verifying;
using Ostwald.CampaignLedger.Auditing;
using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Readings;
using Ostwald.Contracts.Refusals;
using Ostwald.Contracts.Streams;
using Ostwald.Plants.Record;
using Ostwald.Plants.Time;
using Ostwald.Quality.Record;
using Ostwald.Readings.Mappings;
using Ostwald.ServiceDefaults.Access;
using Ostwald.ServiceDefaults.Http;
using Ostwald.ServiceDefaults.Store;

namespace Ostwald.CampaignLedger.Plants;

/// <summary>Takes a whole <c>plant.json</c>, and hands its mapping to Acquisition, which owns that.</summary>
internal static class RegisterPlant
{
    public static void Map(WebApplication app) =>
        app.MapPut(Routes.Plant, PutAsync)
            .TakesTag()
            .For(
                Permission.Operate,
                "putPlant",
                "Register a plant from its plant.json, or bring it up to date. "
                    + "Campaigns, records and a mapping that the body leaves out are kept. "
                    + "Changing what is recorded needs a 'reason'. "
                    + "A mapping that would empty over a tenth of a channel's hours also needs 'emptyHours'."
            );

    private static async Task<Receipt> PutAsync(
        string id,
        string? reason,
        Body<Plant> body,
        HttpContext context,
        PlantLog log,
        PlantMappings mappings,
        StoredEvidence evidence,
        TimeProvider time,
        bool emptyHours = false
    )
    {
        var cancel = context.RequestAborted;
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
            Archiving.CheckIsActive(before?.Archived, id);
            if (plant.Readings is null)
            {
                var kept = before is null ? null : (await mappings.WithMappingAsync(before, cancel)).Readings;
                plant = body.Read(stated => WithMapping(stated, kept));
            }

            if (before is not null && before.TimeZone != plant.TimeZone)
            {
                await CheckTestsFitClockAsync(plant, evidence, cancel);
            }

            mapped = await mappings.SetAsync(plant, by, emptyHours, cancel);
        }
    }

    public static Plant Checked(Plant stated, string id)
    {
        BadInputException.Unless(
            stated.Id == id,
            "id",
            $"The route names the plant {Quoted.Text(id)}, and the body {Quoted.Text(stated.Id)}."
        );
        return PlantFile.Checked(stated);
    }

    private static Plant WithMapping(Plant stated, ReadingsLayout? kept)
    {
        BadInputException.Unless(kept is not null, "", "'readings' is missing.");
        return PlantFile.Checked(stated with { Readings = kept });
    }

    // A test's local time may not exist in the new zone. Judging the tests refuses such a one.
    private static async Task CheckTestsFitClockAsync(Plant plant, StoredEvidence evidence, CancellationToken cancel)
    {
        var tests = QualityRecord.Stream.Fold(await evidence.AllEventsAsync(StreamKinds.Quality, plant.Id, cancel));
        tests.Judge(PlantClock.For(plant.TimeZone));
    }
}
