using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Refusals;
using Ostwald.Contracts.Streams;
using Ostwald.Plants.Record;
using Ostwald.Plants.Settings;
using Ostwald.Plants.Time;
using Ostwald.ServiceDefaults.Access;
using Ostwald.ServiceDefaults.Http;

namespace Ostwald.CampaignLedger.Plants;

internal static class ChangeCampaigns
{
    public const string Route = $"{Routes.Plant}/campaigns/{{campaign}}";

    public static void Map(WebApplication app)
    {
        app.MapPost($"{Routes.Plant}/campaigns", StartAsync)
            .For(
                Permission.Operate,
                "Start a campaign, or enter one that has ended. Sending a known one with other details corrects it, and needs a 'reason'."
            );
        app.MapPost($"{Route}/close", CloseAsync)
            .For(Permission.Operate, "Close a campaign at 'end', which must have come.");
        app.MapDelete(Route, RemoveAsync)
            .For(Permission.Operate, "Remove a campaign that was entered by mistake, with a reason.");
    }

    private static Task<Receipt> StartAsync(
        string id,
        string? reason,
        Body<Campaign> body,
        HttpContext context,
        PlantLog log,
        TimeProvider time
    ) => log.ChangeAsync(id, reason, context, plant =>
        {
            var clock = PlantClock.For(plant.TimeZone);
            var campaign = body.Read(stated => CampaignCheck.Checked(stated, clock).AsOf(clock, time.GetUtcNow()));
            return PlantStream.Accept(plant.Campaigns.FirstOrDefault(known => known.Id == campaign.Id), campaign);
        });

    private static Task<Receipt> CloseAsync(
        string id,
        string campaign,
        string? reason,
        Body<CampaignEnd> body,
        HttpContext context,
        PlantLog log,
        TimeProvider time
    ) => log.ChangeAsync(id, reason, context, plant =>
        {
            var (known, clock) = (Find(plant, campaign), PlantClock.For(plant.TimeZone));
            return PlantStream.Accept(
                known,
                body.Read(closing =>
                {
                    BadInputException.Unless(
                        clock.Resolve(closing.End, "end") <= time.GetUtcNow(),
                        "end",
                        "A campaign cannot be closed at a time still to come."
                    );
                    return CampaignCheck.Checked(known with { End = closing.End, Open = false }, clock);
                })
            );
        });

    private static Task<Receipt> RemoveAsync(
        string id,
        string campaign,
        string? reason,
        HttpContext context,
        PlantLog log
    ) =>
        log.ChangeAsync(id, Routes.RequireReason(reason), context, plant =>
            [new CampaignRemoved(Find(plant, campaign).Id)]
        );

    private static Campaign Find(Plant plant, string id) =>
        plant.Campaigns.FirstOrDefault(known => known.Id == id)
        ?? throw NotFoundException.Campaign(plant.Id, id, plant.Campaigns.Select(known => known.Id));
}
