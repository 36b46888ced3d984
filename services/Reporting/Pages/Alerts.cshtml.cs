using Ostwald.Reporting.Alerts;
using Ostwald.Reporting.Console;
using Ostwald.ServiceDefaults.Access;

namespace Ostwald.Reporting.Pages;

public sealed class AlertsModel(Fleet fleet, AlertBook book) : ConsolePage
{
    private const int ClearedShown = 100;

    private Dictionary<Alert, Delivery> deliveries = [];

    public IReadOnlyList<Concern> Concerns { get; private set; } = [];

    public IReadOnlyList<Alert> Cleared { get; private set; } = [];

    public string DeliveryOf(Alert? alert)
    {
        var delivery = alert is null ? null : deliveries[alert];
        return delivery switch
        {
            { DeliveredAt: not null } => "Delivered",
            { Failure: not null } => $"{delivery.Failure} Attempt {delivery.Attempts} of {Webhook.MostAttempts}.",
            _ => "Not sent",
        };
    }

    protected override async Task LoadAsync()
    {
        Demand(Permission.Read);
        var cancel = HttpContext.RequestAborted;
        var entries = await book.ListAsync(withCleared: true, cancel);
        deliveries = entries.Where(entry => Caller.Reaches(entry.Alert.Plant)).ToDictionary();

        var plants = await fleet.ReadAsync(Caller, cancel);
        Concerns = Concern.Among(plants, deliveries.Keys);
        Cleared = deliveries
            .Keys.Where(alert => alert.ClearedAt is not null)
            .OrderByDescending(alert => alert.ClearedAt)
            .Take(ClearedShown)
            .ToList();
    }
}
