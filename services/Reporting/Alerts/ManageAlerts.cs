using Ostwald.Contracts.Alerts;
using Ostwald.Contracts.Json;
using Ostwald.Contracts.Refusals;
using Ostwald.Contracts.Streams;
using Ostwald.ServiceDefaults.Access;
using Ostwald.ServiceDefaults.Hosting;
using Ostwald.ServiceDefaults.Http;

namespace Ostwald.Reporting.Alerts;

internal static class ManageAlerts
{
    public static void Map(WebApplication app)
    {
        const string Settings = $"{Routes.Plant}/alert-settings";
        app.MapGet($"{Routes.Api}/alerts", ListAsync)
            .For(Permission.Read, "listAlerts", "The open alerts of the caller's plants, the latest first.");
        app.MapPost($"{Routes.Plant}/alerts/{{alert}}/acknowledge", AcknowledgeAsync)
            .For(Permission.Operate, "acknowledgeAlert", "Say, with a note, that an alert has been seen to.");
        app.MapGet(Settings, ReadSettingsAsync)
            .GivesTag()
            .For(Permission.Read, "getAlertSettings", "The plant's thresholds for alerts, and who gets them by email.");
        app.MapPut(Settings, SaveSettingsAsync)
            .TakesTag()
            .For(Permission.Operate, "putAlertSettings", "Replace those. What the body leaves out takes its default.");
    }

    private static PlantAlert Published(AlertEntry entry)
    {
        var alert = entry.Alert;
        var kind = OstwaldJson.NameOf(alert.Kind);
        return new PlantAlert(alert.Id, alert.Plant, kind, alert.Subject, alert.Severity, alert.Message, alert.RaisedAt)
        {
            ClearedAt = alert.ClearedAt,
            Acknowledgement = entry.Acknowledgement,
        };
    }

    private static async Task<IReadOnlyList<PlantAlert>> ListAsync(
        string? plant,
        HttpContext context,
        AlertBook book,
        CancellationToken cancel,
        bool withCleared = false
    )
    {
        context.Caller().MustReach(plant);
        var entries = await book.ListAsync(plant, withCleared, cancel);
        return [.. entries.Where(entry => context.Caller().Reaches(entry.Alert.Plant)).Select(Published)];
    }

    private static async Task<PlantAlert> AcknowledgeAsync(
        string id,
        string alert,
        Body<AlertNote> body,
        HttpContext context,
        AlertBook book,
        CancellationToken cancel
    )
    {
        var note = Routes.OptionalReason(body.Read().Note) ?? throw BadInputException.At("note", "Say what was done.");
        var missing = new NotFoundException($"Plant {Quoted.Text(id)} has no alert {Quoted.Text(alert)}.");
        var alertId = Guid.TryParse(alert, out var parsed) ? parsed : throw missing;
        await book.AcknowledgeAsync(id, alertId, context.Caller().Subject, note, cancel);
        var entries = await book.ListAsync(id, withCleared: true, cancel);
        return Published(entries.Find(entry => entry.Alert.Id == alertId) ?? throw missing);
    }

    private static async Task<AlertSettings> ReadSettingsAsync(
        string id,
        HttpContext context,
        AlertSettingsBook book,
        Peers peers,
        CancellationToken cancel
    )
    {
        await RequirePlantAsync(id, peers, cancel);
        var settings = await book.ReadAsync(id, cancel);
        context.Tag(settings);
        return settings;
    }

    private static async Task<AlertSettings> SaveSettingsAsync(
        string id,
        Body<AlertSettings> body,
        HttpContext context,
        AlertSettingsBook book,
        Peers peers,
        CancellationToken cancel
    )
    {
        var settings = body.Read(AlertSettingsBook.Checked);
        await RequirePlantAsync(id, peers, cancel);
        await book.SaveAsync(id, settings, context.CheckUnchanged, cancel);
        return settings;
    }

    private static async Task RequirePlantAsync(string id, Peers peers, CancellationToken cancel)
    {
        if (await peers.HeadsAsync(StreamKinds.Plant, id, cancel) is [])
        {
            throw Routes.NoPlant(id);
        }
    }
}
