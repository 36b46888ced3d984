using System.Text;
using Microsoft.AspNetCore.Mvc;
using Ostwald.Contracts.Json;
using Ostwald.Contracts.Readings;
using Ostwald.Contracts.Streams;
using Ostwald.Reporting.Console;

namespace Ostwald.Reporting.Pages.Plants;

public sealed class SettingsModel : PlantPage
{
    public string Json { get; private set; } = "";

    // The text goes on as it was typed, so that a refusal names the right line.
    public Task<IActionResult> OnPostSaveAsync(string settings, string reason) =>
        AttemptAsync(async () =>
        {
            var query = PublicApi.Query(("reason", reason));
            await Api.SendAsync<Receipt>(HttpMethod.Put, $"{PlantRoute}{query}", Encoding.UTF8.GetBytes(settings));
            return Done("The settings are saved.");
        });

    protected override async Task LoadAsync()
    {
        await base.LoadAsync();
        var mapping = await Api.GetAsync<Mapping>($"{PlantRoute}/mapping");
        var settings = Plant with { Readings = mapping.Readings, Records = [] };
        Json = Encoding.UTF8.GetString(OstwaldJson.WriteIndented(settings));
    }
}
