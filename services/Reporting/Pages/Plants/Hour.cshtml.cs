using Microsoft.AspNetCore.Mvc;
using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Readings;
using Ostwald.Contracts.Results;
using Ostwald.Reporting.Console;
using Ostwald.Reports;

namespace Ostwald.Reporting.Pages.Plants;

public sealed class HourModel : PlantPage
{
    [FromQuery(Name = "time")]
    public string? Within { get; set; }

    public HourAccount Account { get; private set; } = null!;

    public ReadingSeries Raw { get; private set; } = null!;

    public IReadOnlyList<OriginalFile> Sources { get; private set; } = [];

    public List<HourCorrection> Corrections { get; private set; } = [];

    public static IEnumerable<string> ChangesOf(HourCorrection correction)
    {
        static string InWords(IEnumerable<Channel> channels) =>
            string.Join(", ", channels.Select(channel => Readable.Words(channel)));

        return correction switch
        {
            { Invalidated: { } made } => [$"Invalidated: {InWords(made)}"],
            { Lifted: { } lifted } => [$"Made valid again: {InWords(lifted)}"],
            _ => correction.Replaced.Select(value =>
                $"{Readable.Words(value.Channel)} at {value.Time:HH:mm:ss} was {Shown.Figure(value.Was)}, and "
                + (value.Now is null ? "was removed" : $"became {Shown.Figure(value.Now)}")
            ),
        };
    }

    protected override async Task LoadAsync()
    {
        await base.LoadAsync();
        var time = PlantTime.Parse(Within ?? "");
        Account = await Api.GetAsync<HourAccount>($"{PlantRoute}/hours/{Uri.EscapeDataString($"{time}")}");

        var start = Account.Start;
        var end = start.AddHours(1);
        var query = PublicApi.Query(("resolution", "raw"), ("from", start), ("to", end), ("limit", MostReadings));
        Raw = await Api.GetAsync<ReadingSeries>($"{PlantRoute}/readings{query}");

        Corrections = await Api.GetAsync<List<HourCorrection>>(
            $"{PlantRoute}/readings/corrections{PublicApi.Query(("time", start))}"
        );
        var files = await Api.GetAsync<List<OriginalFile>>($"{PlantRoute}/files");
        Sources = files.FindAll(file => file.Tables.Any(table => table.First < end && table.Last >= start));
    }
}
