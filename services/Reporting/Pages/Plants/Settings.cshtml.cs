using System.Text;
using Microsoft.AspNetCore.Mvc;
using Ostwald.Contracts.Json;
using Ostwald.Contracts.Readings;
using Ostwald.Contracts.Refusals;
using Ostwald.Contracts.Streams;
using Ostwald.Reporting.Console;

namespace Ostwald.Reporting.Pages.Plants;

public sealed class SettingsModel : PlantPage
{
    public string Json { get; private set; } = "";

    // The text goes on as it was typed, so that a refusal names the right line.
    public Task<IActionResult> OnPostSaveAsync(string settings, string reason, bool emptyHours) =>
        AttemptAsync(async () =>
        {
            var json = Encoding.UTF8.GetBytes(settings);
            var effect = emptyHours
                ? null
                : await Api.SendAsync<MappingEffect>(HttpMethod.Post, $"{PlantRoute}/mapping/preview", json);
            if (effect?.Warning is { } warning)
            {
                throw new BadInputException(
                    $"{warning} Nothing is saved. If that is meant, tick the box and save again."
                );
            }

            var query = PublicApi.Query(("reason", reason), ("emptyHours", emptyHours));
            await Api.SendAsync<Receipt>(HttpMethod.Put, $"{PlantRoute}{query}", json);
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
