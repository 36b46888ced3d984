using Ostwald.CampaignLedger.Plants;
using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Streams;
using Ostwald.Plants.Record;
using Ostwald.Plants.Settings;
using Ostwald.Plants.Time;
using Ostwald.ServiceDefaults.Access;
using Ostwald.ServiceDefaults.Http;

namespace Ostwald.CampaignLedger.Campaigns;

internal static class StartCampaign
{
    public static void Map(WebApplication app) =>
        app.MapPost($"{Routes.Plant}/campaigns", StartAsync)
            .TakesTag()
            .For(
                Permission.Operate,
                "startCampaign",
                "Start a campaign, or enter one that has ended. "
                    + "Sending a known one with other details corrects it, and needs a 'reason'."
            );

    private static Task<Receipt> StartAsync(
        string id,
        string? reason,
        Body<Campaign> body,
        HttpContext context,
        PlantLog log,
        TimeProvider time
    ) => log.ChangeAsync(id, reason, context, plant => Decide(plant, body, time.GetUtcNow()));

    private static IEnumerable<object> Decide(Plant plant, Body<Campaign> body, DateTimeOffset now)
    {
        var clock = PlantClock.For(plant.TimeZone);
        var campaign = body.Read(stated => CampaignCheck.Checked(stated, clock).AsOf(clock, now));
        var recorded = plant.Campaigns.FirstOrDefault(known => known.Id == campaign.Id);
        return PlantStream.Accept(recorded, campaign);
    }
}
