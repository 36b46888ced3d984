using Microsoft.AspNetCore.Mvc;
using Ostwald.Contracts.Alerts;
using Ostwald.Reporting.Alerts;
using Ostwald.Reporting.Console;
using Ostwald.Reporting.Console.Settings;

namespace Ostwald.Reporting.Pages.Settings;

public sealed class AlertingModel(IConfiguration configuration) : PlantPage
{
    public static IReadOnlyList<Setting> Fields { get; } =
    [
        new("staleHours", "Data is stale after, hours", SettingKind.Number) { Required = true },
        new("excursionHours", "An excursion counts after, hours", SettingKind.Number)
        {
            Required = true,
            Term = "Excursion",
        },
        new("mostTimesMedian", "Most N2O, times the campaign's median", SettingKind.Number) { Required = true },
        new("mostPercentOfBaseline", "Most N2O, % of the baseline's", SettingKind.Number) { Required = true },
        new("noticeDays", "Notice of a test, days", SettingKind.Number) { Required = true },
        new("recipients", "Email each new alert to", SettingKind.Texts, "Addresses, with commas between them."),
    ];

    public SettingsDocument Document { get; private set; } = null!;

    public string? Tag { get; private set; }

    public bool CanMail => MailSettings.Of(configuration) is not null;

    private string Route => $"{PlantRoute}/alert-settings";

    public Task<IActionResult> OnPostAsync(string tag) =>
        AttemptAsync(async () =>
        {
            await LoadAsync();
            await Api.SendAsync<AlertSettings>(HttpMethod.Put, Route, Document.Edited(Fields, Request.Form), tag);
            return Done("The alerts' settings are saved.");
        });

    protected override async Task LoadAsync()
    {
        await base.LoadAsync();
        var (settings, tag) = await Api.GetTaggedAsync<AlertSettings>(Route);
        Document = SettingsDocument.Of(settings);
        Tag = SentTag ?? tag;
    }
}
