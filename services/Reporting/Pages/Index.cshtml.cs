using Microsoft.AspNetCore.Mvc.Filters;
using Ostwald.Contracts.Results;
using Ostwald.Reporting.Alerts;
using Ostwald.Reporting.Console;
using Ostwald.Reports;
using Ostwald.Reports.Alerts;
using Ostwald.ServiceDefaults.Access;

namespace Ostwald.Reporting.Pages;

public sealed class FleetModel(Fleet fleet, AlertBook book, TimeProvider time) : ConsolePage
{
    public const int ConcernsShown = 4;

    private Dictionary<string, PlantCheck> checks = [];

    public IReadOnlyList<FleetPlant> Plants { get; private set; } = [];

    public IReadOnlyList<Concern> Concerns { get; private set; } = [];

    public IEnumerable<VintageTonnes> Tonnes => Plants.SelectMany(plant => plant.Tonnes);

    public string Subtitle
    {
        get
        {
            var plants = Plants.Count == 1 ? "1 plant" : $"{Plants.Count} plants";
            var synthetic = Plants.Count(plant => plant.Result.Synthetic);
            return synthetic == 0 ? plants : $"{plants}, {synthetic} with synthetic data";
        }
    }

    public Chart ByVintage()
    {
        var years = Tonnes.Select(row => row.Vintage).Distinct().Order().ToList();
        var series = new List<Series>();
        foreach (var status in Tonnes.GroupBy(row => row.Status).OrderBy(status => status.Key))
        {
            var columns = new List<(double X, double? Y)>();
            foreach (var year in status.GroupBy(row => row.Vintage))
            {
                columns.Add((years.IndexOf(year.Key), year.Sum(row => row.TonnesCo2e)));
            }

            series.Add(new Series(Readable.Words(status.Key), StyleOf(status.Key), Mark.Columns, columns));
        }

        return new Chart("Reductions by vintage", "t CO2e", series)
        {
            Categories = years.ConvertAll(year => $"{year}"),
            FromZero = true,
        };
    }

    public double TonnesOf(TonnesStatus status) => Tonnes.Where(row => row.Status == status).Sum(row => row.TonnesCo2e);

    public (string Text, string Tone) FreshnessOf(PlantResult result)
    {
        if (result.Campaigns.Count == 0)
        {
            return ("No campaign yet", "");
        }

        if (!result.Campaigns.Any(campaign => campaign.Provisional))
        {
            var lastEnd = result.Campaigns.Max(campaign => campaign.End);
            return ($"Closed {Readable.Date(lastEnd)}", "");
        }

        var latestReading = checks.GetValueOrDefault(result.Plant)?.LatestReading;
        if (latestReading is null)
        {
            return ("Awaiting readings", "warn");
        }

        var age = time.GetUtcNow() - latestReading.Value;
        var tone = age.TotalHours > AlertRules.StaleHours ? "warn" : "good";
        return ($"{Readable.Words(Shown.Age(age))} old", tone);
    }

    public override Task OnPageHandlerExecutionAsync(
        PageHandlerExecutingContext context,
        PageHandlerExecutionDelegate next
    )
    {
        if (Caller.May(Permission.Read))
        {
            return base.OnPageHandlerExecutionAsync(context, next);
        }

        // A buyer sees signed tonnes only, and a logger's key no figures at all.
        context.Result = Caller.May(Permission.ReadVerified)
            ? RedirectToPage("/Statements")
            : LocalRedirect(ApiReference.Address);
        return Task.CompletedTask;
    }

    protected override async Task LoadAsync()
    {
        var cancel = HttpContext.RequestAborted;
        Plants = await fleet.ReadAsync(Caller, cancel);
        checks = await book.ChecksAsync(cancel);
        var open = await book.ListAsync(withCleared: false, cancel);
        Concerns = Concern.Among(Plants, open.Select(entry => entry.Alert));
    }

    private static string StyleOf(TonnesStatus status) =>
        status switch
        {
            TonnesStatus.Verified => "green",
            TonnesStatus.RestatementPending => "amber",
            TonnesStatus.NotYetVerified => "mint",
            _ => "grey",
        };
}
