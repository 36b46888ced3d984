using Microsoft.AspNetCore.Mvc;
using Ostwald.Contracts.Json;
using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Readings;
using Ostwald.Contracts.Refusals;
using Ostwald.Contracts.Streams;
using Ostwald.Plants.Numbers;
using Ostwald.Plants.Time;
using Ostwald.Readings.Exports;
using Ostwald.Reporting.Console;
using Ostwald.ServiceDefaults.Access;
using Ostwald.Tables.Files;
using Ostwald.Tables.Json;

namespace Ostwald.Reporting.Pages;

[RequestSizeLimit(SampleBytes)]
public sealed class NewPlantModel : ConsolePage
{
    private const long SampleBytes = 32 << 20;

    public Inspection? Inspection { get; private set; }

    public IReadOnlyList<ColumnForm> Columns { get; private set; } = [];

    /// <summary>The units of every channel.</summary>
    public static IEnumerable<string> UnitNames =>
        Enum.GetValues<Channel>().SelectMany(channel => Units.Of(channel)).Select(unit => unit.Name).Distinct();

    /// <summary>Where the API would place a fault in the column's mapping.</summary>
    public static string? SettingOf(ColumnForm column) =>
        column.Channel is { } channel ? $"readings.channels.{OstwaldJson.NameOf(channel)}" : null;

    public Task<IActionResult> OnPostInspectAsync(string timeZone, IFormFile sample) =>
        ShowAsync(async () =>
        {
            Demand(Permission.Operate);
            var file = new InputFile(sample.FileName, sample.OpenReadStream);
            var zone = PlantClock.For(timeZone).Zone;
            Inspection = await Task.Run(() => Inspector.Inspect(file, zone));
            Columns =
            [
                .. Inspection.Columns.Select(column => new ColumnForm(
                    column.Name,
                    column.FirstValue,
                    column.Channel,
                    column.Channel is { } channel ? Inspection.Readings?.Channels[channel].Unit : null
                )),
            ];
            BadInputException.Unless(Columns.Count > 0, "", "The sample has no column beside its times.");
        });

    public Task<IActionResult> OnPostRegisterAsync(PlantForm form, List<ColumnForm> columns)
    {
        Columns = columns;
        return AttemptAsync(() => RegisterAsync(form.ToPlant(columns)));
    }

    public Task<IActionResult> OnPostFileAsync(IFormFile settings) =>
        AttemptAsync(async () =>
        {
            using var content = new MemoryStream();
            await settings.CopyToAsync(content, HttpContext.RequestAborted);
            var plant = UserJson.Read<Plant>(content.ToArray(), settings.FileName);
            return await RegisterAsync(plant);
        });

    protected override Task LoadAsync()
    {
        Demand(Permission.Operate);
        return Task.CompletedTask;
    }

    private async Task<IActionResult> RegisterAsync(Plant plant)
    {
        await Api.SendAsync<Receipt>(HttpMethod.Put, $"plants/{Uri.EscapeDataString(plant.Id)}", plant);
        return Done(
            "The plant is registered. Next, upload its readings under Data, and enter its campaigns.",
            Links.Plant(plant.Id)
        );
    }
}
