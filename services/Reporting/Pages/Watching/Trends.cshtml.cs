using Microsoft.AspNetCore.Mvc;
using Ostwald.Contracts.Envelopes;
using Ostwald.Contracts.Findings;
using Ostwald.Contracts.Json;
using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Readings;
using Ostwald.Contracts.Refusals;
using Ostwald.Plants.Hours;
using Ostwald.Plants.Numbers;
using Ostwald.Reporting.Console;
using Ostwald.Reporting.Console.Charts;
using Ostwald.Reports;

namespace Ostwald.Reporting.Pages.Watching;

/// <summary>Every channel over any span. Zooming asks for this page again, with the span that was chosen.</summary>
public sealed class TrendsModel(Fleet fleet) : PlantPage
{
    [FromQuery]
    public string? From { get; set; }

    [FromQuery]
    public string? To { get; set; }

    /// <summary>Null if the plant has no reading.</summary>
    public Period? Span { get; private set; }

    public DateTimeOffset End { get; private set; }

    public Resolution Resolution { get; private set; }

    public List<Chart> Charts { get; } = [];

    public string LinkTo(DateTimeOffset from, DateTimeOffset to) =>
        $"{PlantLink}/trends{PublicApi.Query(("from", from), ("to", to))}";

    protected override async Task LoadAsync()
    {
        await base.LoadAsync();
        if ((await Api.GetAsync<LatestReadings>($"{PlantRoute}/readings/latest")).Time is not { } latest)
        {
            return;
        }

        var intervalSeconds = Plant.Readings?.IntervalSeconds ?? 1;
        End = latest.AddSeconds(intervalSeconds);
        var to = To is null ? End : Clock.Resolve(PlantTime.Parse(To), "to");
        var from = From is null ? await FirstReadingAsync() : Clock.Resolve(PlantTime.Parse(From), "from");
        BadInputException.Unless(from < to, "to", "The end must come after the start.");
        Span = new Period(from, to);
        Resolution = TrendCharts.ResolutionOf(to - from, intervalSeconds);

        var start = Resolution == Resolution.Day ? Clock.Midnight(DateOnly.FromDateTime(from.DateTime)) : from;
        var query = PublicApi.Query(
            ("resolution", OstwaldJson.NameOf(Resolution)),
            ("from", start),
            ("to", to),
            ("limit", MostReadings)
        );
        var series = await Api.GetAsync<ReadingSeries>($"{PlantRoute}/readings{query}");
        var envelope = (await fleet.FindAsync(PlantId, HttpContext.RequestAborted))?.Result.Envelope ?? new Envelope();
        Charts.AddRange(series.Units.Keys.Order().Select(channel => ChartOf(series, channel, envelope)));
    }

    private async Task<DateTimeOffset> FirstReadingAsync()
    {
        var first = await Api.GetAsync<ReadingSeries>($"{PlantRoute}/readings?resolution=hour&limit=1");
        return first.Rows is [var row] ? row.Time : End.AddHours(-1);
    }

    private Chart ChartOf(ReadingSeries series, Channel channel, Envelope envelope)
    {
        // Raw readings are in their column's unit, which may not be the limit's.
        var unit = series.Units[channel];
        var isConverted = unit == Units.Of(channel)[0].Name;
        var range = isConverted
            ? EnvelopeParameter.All.FirstOrDefault(one => one.Channel == channel)?.In(envelope)
            : null;
        var name = Readable.Words(channel);
        var values = TrendCharts.ValuesOf(series, channel);
        return new Chart(
            name,
            unit,
            new Series(name, "green", Mark.Line, values),
            Series.Level("Permitted", "blue", range?.Min, range?.Max)
        )
        {
            Span = Span,
            LinkPrefix = Resolution == Resolution.Day ? null : Links.HourPrefix(PlantId),
        };
    }
}
