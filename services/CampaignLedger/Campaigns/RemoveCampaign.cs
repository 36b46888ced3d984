using Ostwald.CampaignLedger.Plants;
using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Streams;
using Ostwald.Plants.Record;
using Ostwald.ServiceDefaults.Access;
using Ostwald.ServiceDefaults.Http;

namespace Ostwald.CampaignLedger.Campaigns;

internal static class RemoveCampaign
{
    public static void Map(WebApplication app) =>
        app.MapDelete(Routes.Campaign, RemoveAsync)
            .TakesTag()
            .Needs("reason")
            .For(Permission.Operate, "removeCampaign", "Remove a campaign that was entered by mistake, with a reason.");

    private static Task<Receipt> RemoveAsync(
        string id,
        string campaign,
        string? reason,
        HttpContext context,
        PlantLog log
    ) => log.ChangeAsync(id, Routes.RequireReason(reason), context, plant => Decide(plant, campaign));

    private static IEnumerable<object> Decide(Plant plant, string campaign) =>
        [new CampaignRemoved(PlantLog.CampaignOf(plant, campaign).Id)];
}
