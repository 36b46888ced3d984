using Microsoft.AspNetCore.Mvc;
using Ostwald.Contracts.Envelopes;
using Ostwald.Contracts.Readings;
using Ostwald.Contracts.Results;
using Ostwald.Plants.Hours;
using Ostwald.Reporting.Console;
using Ostwald.Reporting.Console.Charts;
using Ostwald.Reports;

namespace Ostwald.Reporting.Pages.Plants;

public sealed class EnvelopeModel : PlantPage
{
    private List<SeriesRow> hourlyMeans = [];

    [FromQuery]
    public string? Campaign { get; set; }

    public EnvelopeAssessment Assessment { get; private set; } = null!;

    public CampaignConditions? Conditions { get; private set; }

    public IEnumerable<Excursion> LongestExcursions =>
        Conditions?.Excursions.OrderByDescending(one => one.To - one.From).AsEnumerable() ?? [];

    public Chart ChartOf(EnvelopeParameter parameter)
    {
        var range = parameter.In(Assessment.Envelope);
        var values = hourlyMeans.ConvertAll(row => (X: Chart.At(row.Time), Y: MeanOf(row, parameter.Channel)));
        var outside = values.FindAll(value => value.Y < range?.Min || value.Y > range?.Max);
        return new Chart(
            Readable.Words(parameter.Title),
            parameter.Unit,
            new Series("Hourly mean", "mint", Mark.Line, values),
            new Series("Outside", "amber", Mark.Dots, outside),
            Series.Level($"Permitted {Shown.Range(range)}", "blue", range?.Min, range?.Max)
        )
        {
            LinkPrefix = Links.HourPrefix(PlantId),
        };
    }

    protected override async Task LoadAsync()
    {
        await base.LoadAsync();
        Assessment = await Api.GetAsync<EnvelopeAssessment>($"{PlantRoute}/envelope");
        Conditions = Assessment.Campaigns.LastOrDefault(one => Campaign is null || one.Id == Campaign);
        if (Conditions is not null)
        {
            hourlyMeans = await HourlyMeansAsync(Conditions.Id);
        }
    }

    private static double? MeanOf(SeriesRow row, Channel channel) =>
        row.Values.TryGetValue(channel, out var mean) ? mean : null;

    // An hour in which the plant did not operate keeps its row without values, so that a chart's line breaks there.
    private async Task<List<SeriesRow>> HourlyMeansAsync(string campaign)
    {
        var hours = await Api.GetAsync<List<HourAccount>>($"{RouteOf(campaign)}/hours");
        if (hours.Count == 0)
        {
            return [];
        }

        var end = hours[^1].Start.AddHours(1);
        var query = PublicApi.Query(("from", hours[0].Start), ("to", end), ("limit", MostReadings));
        var means = await Api.GetAsync<ReadingSeries>($"{PlantRoute}/readings{query}");

        var operating = hours.Where(hour => hour.Use != HourUse.NotOperating).Select(hour => hour.Start).ToHashSet();
        var noValues = new Dictionary<Channel, double>();
        return [.. means.Rows.Select(row => operating.Contains(row.Time) ? row : row with { Values = noValues })];
    }
}
