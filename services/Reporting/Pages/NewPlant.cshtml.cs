using Microsoft.AspNetCore.Mvc;
using Ostwald.Contracts.Json;
using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Readings;
using Ostwald.Contracts.Refusals;
using Ostwald.Contracts.Streams;
using Ostwald.Plants.Time;
using Ostwald.Readings.Exports;
using Ostwald.Reporting.Console;
using Ostwald.ServiceDefaults.Access;
using Ostwald.Tables.Files;
using Ostwald.Tables.Json;

namespace Ostwald.Reporting.Pages;

public sealed record ColumnForm(
    string Name,
    string? FirstValue,
    Channel? Channel,
    string? Unit,
    double? Min = null,
    double? Max = null
);

public sealed record PlantForm(
    string Id,
    string? Name,
    string TimeZone,
    string Methodology,
    double Gwp,
    double DesignCapacityTonnesPerYear,
    DateOnly CreditingStart,
    double? UncertaintyPercent,
    double? OperatingTemperatureC,
    double? StackAreaM2,
    bool Synthetic,
    string TimeColumn,
    TimeMarks Marks,
    double IntervalSeconds
);

[RequestSizeLimit(SampleBytes)]
public sealed class NewPlantModel : ConsolePage
{
    private const long SampleBytes = 32 << 20;

    public Inspection? Inspection { get; private set; }

    public IReadOnlyList<ColumnForm> Columns { get; private set; } = [];

    public Task<IActionResult> OnPostInspectAsync(string timeZone, IFormFile sample) =>
        ShowAsync(async () =>
        {
            Demand(Permission.Operate);
            Inspection = await Task.Run(() =>
                Inspector.Inspect(new InputFile(sample.FileName, sample.OpenReadStream), PlantClock.For(timeZone).Zone)
            );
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
        return AttemptAsync(() =>
            RegisterAsync(PlantOf(form, [.. columns.Where(column => column.Channel is not null)]))
        );
    }

    public Task<IActionResult> OnPostFileAsync(IFormFile settings) =>
        AttemptAsync(async () =>
        {
            using var content = new MemoryStream();
            await settings.CopyToAsync(content, HttpContext.RequestAborted);
            return await RegisterAsync(UserJson.Read<Plant>(content.ToArray(), settings.FileName));
        });

    protected override Task LoadAsync()
    {
        Demand(Permission.Operate);
        return Task.CompletedTask;
    }

    private static Plant PlantOf(PlantForm form, List<ColumnForm> mapped) =>
        new()
        {
            Id = form.Id,
            Name = form.Name,
            Synthetic = form.Synthetic,
            TimeZone = form.TimeZone,
            Methodology = form.Methodology,
            Gwp = form.Gwp,
            DesignCapacityTonnesPerYear = form.DesignCapacityTonnesPerYear,
            CreditingStart = form.CreditingStart,
            UncertaintyPercent = form.UncertaintyPercent,
            OperatingTemperatureC = form.OperatingTemperatureC,
            StackAreaM2 = form.StackAreaM2,
            Readings = new ReadingsLayout
            {
                IntervalSeconds = form.IntervalSeconds,
                Time = new TimeColumn { Column = form.TimeColumn, Marks = form.Marks },
                Channels = mapped
                    .GroupBy(column => column.Channel!.Value)
                    .ToDictionary(
                        channel => channel.Key,
                        channel =>
                            channel.ToList() is [var only]
                                ? new ChannelMapping
                                {
                                    Column = only.Name,
                                    Unit = only.Unit ?? "",
                                    Min = only.Min,
                                    Max = only.Max,
                                }
                                : throw new BadInputException(
                                    $"{Quoted.List(channel.Select(column => column.Name))} all measure {OstwaldJson.NameOf(channel.Key)}. Choose one."
                                )
                    ),
            },
        };

    private async Task<IActionResult> RegisterAsync(Plant plant)
    {
        await Api.SendAsync<Receipt>(HttpMethod.Put, $"plants/{Uri.EscapeDataString(plant.Id)}", plant);
        return Done(
            "The plant is registered. Next, upload its readings under Data, and enter its campaigns.",
            Links.Plant(plant.Id)
        );
    }
}
