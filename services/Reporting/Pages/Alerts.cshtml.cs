using Ostwald.Reporting.Alerts;
using Ostwald.Reporting.Console;
using Ostwald.ServiceDefaults.Access;

namespace Ostwald.Reporting.Pages;

public sealed class AlertsModel(Fleet fleet, AlertBook book) : ConsolePage
{
    public IReadOnlyList<Concern> Concerns { get; private set; } = [];

    public IReadOnlyList<AlertEntry> Cleared { get; private set; } = [];

    public static string InWords(Delivery? delivery) =>
        delivery switch
        {
            { DeliveredAt: not null } => "Delivered",
            { Failure: not null } => $"{delivery.Failure} Attempt {delivery.Attempts} of {AlertSender.MostAttempts}.",
            _ => "Not sent",
        };

    protected override async Task LoadAsync()
    {
        Demand(Permission.Read);
        var cancel = HttpContext.RequestAborted;
        var entries = await book.ListAsync(plant: null, withCleared: true, cancel);
        Concerns = Concern.Among(await fleet.ReadAsync(Caller, cancel), entries);
        Cleared = entries
            .Where(entry => entry.Alert.ClearedAt is not null && Caller.Reaches(entry.Alert.Plant))
            .OrderByDescending(entry => entry.Alert.ClearedAt)
            .ToList();
    }
}
