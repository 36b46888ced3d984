using Microsoft.AspNetCore.Mvc;
using Ostwald.Contracts.Plants;
using Ostwald.Reporting.Console;
using Ostwald.Reporting.Console.Charts;
using Ostwald.Reports.Fleet;
using Ostwald.ServiceDefaults.Access;

namespace Ostwald.Reporting.Pages;

public sealed class OutlookModel(Fleet fleet, TimeProvider time) : ConsolePage
{
    private static readonly string[] Styles = ["green", "blue", "amber", "violet", "red", "grey"];

    [FromQuery(Name = "year")]
    public int? ChosenYear { get; set; }

    public int Year => ChosenYear is { } year && PlantTime.IsPlausibleYear(year) ? year : time.GetUtcNow().Year;

    public IReadOnlyList<(FleetPlant Plant, YearOutlook Outlook)> Rows { get; private set; } = [];

    public Chart AbatementByAge()
    {
        var plants = Rows.Select(row => (row.Plant.Id, Points: CatalystAge.Of(row.Plant.Result, row.Plant.Planning)))
            .Where(plant => plant.Points.Count > 0)
            .ToList();
        static Series SeriesOf(string name, string style, IEnumerable<CatalystAge> points) =>
            new(
                name,
                style,
                Mark.Points,
                [.. points.Select(point => (Math.Round(point.AgeDays, 2), (double?)point.AbatementPercent))]
            );

        // More colours than these cannot be told apart.
        var series =
            plants.Count <= Styles.Length
                ? plants.Select((plant, index) => SeriesOf(plant.Id, Styles[index], plant.Points))
                : [SeriesOf("A campaign of any plant", Styles[0], plants.SelectMany(plant => plant.Points))];
        return new Chart("Abatement against the catalyst's age", "% below the baseline", series)
        {
            Abscissa = "Age, days",
        };
    }

    protected override async Task LoadAsync()
    {
        Demand(Permission.Read);
        var plants = await fleet.ReadAsync(Caller, HttpContext.RequestAborted);
        Rows =
        [
            .. plants
                .Where(plant => plant.EarnsCredits)
                .Select(plant => (plant, YearOutlook.Of(plant.Result, plant.Watch, plant.Planning, Year))),
        ];
    }
}
