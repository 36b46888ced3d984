using Microsoft.AspNetCore.Mvc;
using Ostwald.Contracts.Envelopes;
using Ostwald.Contracts.Readings;
using Ostwald.Contracts.Results;
using Ostwald.Plants.Hours;
using Ostwald.Reporting.Console;
using Ostwald.Reports;

namespace Ostwald.Reporting.Pages.Plants;

public sealed class EnvelopeModel : PlantPage
{
    private List<SeriesRow> operating = [];

    [FromQuery]
    public string? Campaign { get; set; }

    public EnvelopeAssessment Assessment { get; private set; } = null!;

    public CampaignConditions? Conditions { get; private set; }

    public Chart ChartOf(EnvelopeParameter parameter)
    {
        var range = parameter.In(Assessment.Envelope);
        var values = operating.ConvertAll(row =>
            (X: Chart.At(row.Time), Y: row.Values.TryGetValue(parameter.Channel, out var mean) ? mean : (double?)null)
        );
        var limits = string.Join(
            ", ",
            new[]
            {
                range?.Min is { } min ? $"from {Shown.Figure(min)}" : null,
                range?.Max is { } max ? $"up to {Shown.Figure(max)}" : null,
            }.OfType<string>()
        );
        return new Chart(
            Readable.Words(parameter.Title),
            parameter.Unit,
            new Series("Hourly mean", "mint", Mark.Line, values),
            new Series(
                "Outside",
                "amber",
                Mark.Dots,
                values.FindAll(value => value.Y < range?.Min || value.Y > range?.Max)
            ),
            Series.Level($"Permitted {limits}", "blue", range?.Min, range?.Max)
        );
    }

    protected override async Task LoadAsync()
    {
        await base.LoadAsync();
        Assessment = await Api.GetAsync<EnvelopeAssessment>($"{PlantRoute}/envelope");
        Conditions = Assessment.Campaigns.LastOrDefault(one => one.Id == (Campaign ?? one.Id));
        if (
            Conditions is not null
            && await Api.GetAsync<List<HourAccount>>(
                $"{PlantRoute}/campaigns/{Uri.EscapeDataString(Conditions.Id)}/hours"
            )
                is [var first, ..] hours
        )
        {
            var starts = hours.Where(hour => hour.Use != HourUse.NotOperating).Select(hour => hour.Start).ToHashSet();
            var means = await Api.GetAsync<ReadingSeries>(
                $"{PlantRoute}/readings{PublicApi.Query(("from", first.Start), ("to", hours[^1].Start.AddHours(1)), ("limit", 50_000))}"
            );
            operating =
            [
                .. means.Rows.Select(row =>
                    starts.Contains(row.Time) ? row : row with { Values = new Dictionary<Channel, double>() }
                ),
            ];
        }
    }
}
