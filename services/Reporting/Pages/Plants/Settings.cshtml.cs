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
        ChangeAsync(
            () =>
                Api.SendAsync<Receipt>(
                    HttpMethod.Put,
                    $"{PlantRoute}{PublicApi.Query(("reason", reason))}",
                    Encoding.UTF8.GetBytes(settings)
                ),
            "The settings are saved."
        );

    protected override async Task LoadAsync()
    {
        await base.LoadAsync();
        Json = Encoding.UTF8.GetString(
            OstwaldJson.WriteIndented(
                Plant with
                {
                    Readings = (await Api.GetAsync<Mapping>($"{PlantRoute}/mapping")).Readings,
                    Records = [],
                }
            )
        );
    }
}
