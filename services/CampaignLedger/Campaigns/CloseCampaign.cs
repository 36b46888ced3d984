using Ostwald.CampaignLedger.Plants;
using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Refusals;
using Ostwald.Contracts.Streams;
using Ostwald.Plants.Record;
using Ostwald.Plants.Settings;
using Ostwald.Plants.Time;
using Ostwald.ServiceDefaults.Access;
using Ostwald.ServiceDefaults.Http;

namespace Ostwald.CampaignLedger.Campaigns;

internal static class CloseCampaign
{
    public static void Map(WebApplication app) =>
        app.MapPost($"{Routes.Campaign}/close", CloseAsync)
            .TakesTag()
            .For(Permission.Operate, "closeCampaign", "Close a campaign at 'end', which must have come.");

    private static Task<Receipt> CloseAsync(
        string id,
        string campaign,
        string? reason,
        Body<CampaignEnd> body,
        HttpContext context,
        PlantLog log,
        TimeProvider time
    ) => log.ChangeAsync(id, reason, context, plant => Decide(plant, campaign, body, time.GetUtcNow()));

    private static IEnumerable<object> Decide(Plant plant, string campaign, Body<CampaignEnd> body, DateTimeOffset now)
    {
        var recorded = PlantLog.CampaignOf(plant, campaign);
        var clock = PlantClock.For(plant.TimeZone);
        return PlantStream.Accept(recorded, body.Read(Closed));

        Campaign Closed(CampaignEnd closing)
        {
            BadInputException.Unless(
                clock.Resolve(closing.End, "end") <= now,
                "end",
                "A campaign cannot be closed at a time still to come."
            );
            return CampaignCheck.Checked(recorded with { End = closing.End, Open = false }, clock);
        }
    }
}
