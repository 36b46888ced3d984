using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Streams;
using Ostwald.Plants.Methodologies;
using Ostwald.Plants.Record;
using Ostwald.Plants.Settings;
using Ostwald.Plants.Time;
using Ostwald.ServiceDefaults.Access;
using Ostwald.ServiceDefaults.Http;

namespace Ostwald.CampaignLedger.Plants;

internal static class KeepRecords
{
    public static void Map(WebApplication app)
    {
        app.MapPost($"{Routes.Plant}/records", KeepAsync)
            .TakesTag()
            .For(
                Permission.Operate,
                "keepRecord",
                "Keep a record: applicability evidence, a baseline scenario, a change of NOx rules, "
                    + "an operation or a deviation."
            );
        app.MapGet($"{Routes.Plant}/records", ListAsync)
            .For(Permission.Read, "listRecords", "The plant's records, in the order in which they were kept.");
        app.MapGet($"{Routes.Plant}/applicability", ConditionsAsync)
            .For(
                Permission.Read,
                "getApplicability",
                "The methodology's conditions, each with the latest evidence for it."
            );
    }

    private static Task<Receipt> KeepAsync(
        string id,
        string? reason,
        Body<PlantRecord> body,
        HttpContext context,
        PlantLog log
    ) => log.ChangeAsync(id, reason, context, plant => body.Read(record => Decide(plant, record)));

    private static IEnumerable<object> Decide(Plant plant, PlantRecord record)
    {
        PlantCheck.CheckRecord(record, PlantClock.For(plant.TimeZone), "");
        return plant.Records.Contains(record) ? [] : [new RecordKept(record)];
    }

    private static async Task<IReadOnlyList<PlantRecord>> ListAsync(string id, PlantLog log, CancellationToken cancel)
    {
        var plant = await log.ReadAsync(id, cancel);
        return plant.Records;
    }

    private static async Task<IReadOnlyList<ApplicabilityCondition>> ConditionsAsync(
        string id,
        PlantLog log,
        CancellationToken cancel
    )
    {
        var plant = await log.ReadAsync(id, cancel);
        return Applicability.Of(plant, Methodology.Named(plant.Methodology));
    }
}
