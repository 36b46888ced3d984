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

    public string DeliveryOf(Alert? alert) =>
        (alert is null ? null : deliveries[alert]) switch
        {
            { DeliveredAt: not null } => "Delivered",
            { Failure: { } failure, Attempts: var attempts } =>
                $"{failure} Attempt {attempts} of {Webhook.MostAttempts}.",
            _ => "Not sent",
        };

    protected override async Task LoadAsync()
    {
        Demand(Permission.Read);
        deliveries = (await book.ListAsync(withCleared: true, HttpContext.RequestAborted))
            .Where(entry => Caller.Reaches(entry.Alert.Plant))
            .ToDictionary();
        Concerns = Concern.Among(await fleet.ReadAsync(Caller, HttpContext.RequestAborted), deliveries.Keys);
        Cleared =
        [
            .. deliveries
                .Keys.Where(alert => alert.ClearedAt is not null)
                .OrderByDescending(alert => alert.ClearedAt)
                .Take(ClearedShown),
        ];
    }
}
