using Microsoft.AspNetCore.Mvc.Filters;
using Ostwald.Reporting.Alerts;
using Ostwald.Reporting.Console;
using Ostwald.Reporting.Console.Charts;
using Ostwald.Reports;
using Ostwald.Reports.Alerts;
using Ostwald.Reports.Fleet;
using Ostwald.ServiceDefaults.Access;

namespace Ostwald.Reporting.Pages;

public sealed class FleetModel(Fleet fleet, AlertBook book, TimeProvider time) : ConsolePage
{
    public const int ConcernsShown = 4;

    private ILookup<string, Concern> concernsByPlant = null!;

    /// <summary>The one that loses most tonnes a day comes first.</summary>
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
        var years = Tonnes.GroupBy(row => row.Vintage).OrderBy(year => year.Key).ToList();
        Series Columns(string name, string style, Func<VintageTonnes, double> tonnes) =>
            Series.ByCategory(name, style, Mark.Columns, years.Select(year => (double?)year.Sum(tonnes)));

        Series[] series =
        [
            Columns("Verified", "green", row => row.Verified),
            Columns("Not yet verified", "mint", row => row.NotYetVerified),
            Columns("Provisional", "grey", row => row.Provisional),
        ];
        return new Chart("Reductions by vintage", "t CO2e", series)
        {
            Categories = years.ConvertAll(year => $"{year.Key}"),
            FromZero = true,
        };
    }

    /// <summary>The worst first.</summary>
    public List<Concern> ConcernsOf(FleetPlant plant) => [.. concernsByPlant[plant.Id]];

    public (string Text, string Tone) FreshnessOf(FleetPlant plant)
    {
        if (plant.Result.Campaigns.Count == 0)
        {
            return ("No campaign yet", "");
        }

        if (plant.Watch is not { } watch)
        {
            return ($"Closed {Readable.Date(plant.Result.Campaigns.Max(campaign => campaign.End))}", "");
        }

        if (time.GetUtcNow() - watch.ReadingsEnd is not { } age)
        {
            return ("Awaiting readings", "warn");
        }

        var isStale = concernsByPlant[plant.Id].Any(concern => concern.Entry?.Alert.Kind == AlertKind.StaleData);
        return ($"{Shown.Age(age)} old", isStale ? "warn" : "");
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
        var plants = await fleet.ReadAsync(Caller, cancel);
        Plants = [.. plants.OrderByDescending(plant => plant.Loss?.TonnesCo2ePerDay)];
        Concerns = Concern.Among(Plants, await book.ListAsync(plant: null, withCleared: false, cancel));
        concernsByPlant = Concerns.ToLookup(concern => concern.Plant);
    }
}
