using Ostwald.Contracts.Streams;
using Ostwald.Plants.Record;
using Ostwald.ServiceDefaults.Access;
using Ostwald.ServiceDefaults.Http;

namespace Ostwald.CampaignLedger.Plants;

internal static class ArchivePlant
{
    public static void Map(WebApplication app)
    {
        const string Route = $"{Routes.Plant}/archive";
        app.MapPost(Route, (string id, string? reason, HttpContext context, PlantLog log) =>
                SetAsync(id, isArchived: true, reason, context, log)
            )
            .TakesTag()
            .Needs("reason")
            .For(
                Permission.Operate,
                "archivePlant",
                "Archive a plant that has no standing statement. It leaves the lists and the alerts, and keeps its id "
                    + "and its record."
            );
        app.MapDelete(Route, (string id, string? reason, HttpContext context, PlantLog log) =>
                SetAsync(id, isArchived: false, reason, context, log)
            )
            .TakesTag()
            .Needs("reason")
            .For(Permission.Operate, "restorePlant", "Restore an archived plant.");
    }

    private static Task<Receipt> SetAsync(
        string id,
        bool isArchived,
        string? reason,
        HttpContext context,
        PlantLog log
    ) =>
        log.ChangeAsync(id, Routes.RequireReason(reason), context, plant =>
            (plant.Archived ?? false) == isArchived ? [] : [new PlantArchived(isArchived)]
        );
}
