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

    public static Chart ByVintage(IEnumerable<VintageTonnes> tonnes)
    {
        var years = tonnes.Select(row => row.Vintage).Distinct().Order().ToList();
        var series = tonnes
            .GroupBy(row => row.Status)
            .OrderBy(status => status.Key)
            .Select(status => new Series(
                Readable.Words(status.Key),
                status.Key switch
                {
                    TonnesStatus.Verified => "green",
                    TonnesStatus.RestatementPending => "amber",
                    TonnesStatus.NotYetVerified => "mint",
                    _ => "grey",
                },
                Mark.Columns,
                [
                    .. status
                        .GroupBy(row => row.Vintage)
                        .Select(year => ((double)years.IndexOf(year.Key), (double?)year.Sum(row => row.TonnesCo2e))),
                ]
            ));
        return new Chart("Reductions by vintage", "t CO2e", series)
        {
            Categories = years.ConvertAll(year => $"{year}"),
            FromZero = true,
        };
    }

    public double TonnesOf(TonnesStatus status) => Tonnes.Where(row => row.Status == status).Sum(row => row.TonnesCo2e);

    public (string Text, string Tone) FreshnessOf(PlantResult result) =>
        (time.GetUtcNow() - checks.GetValueOrDefault(result.Plant)?.LatestReading) switch
        {
            _ when result.Campaigns.Count == 0 => ("No campaign yet", ""),
            _ when !result.Campaigns.Any(campaign => campaign.Provisional) => (
                $"Closed {Readable.Date(result.Campaigns.Max(campaign => campaign.End))}",
                ""
            ),
            { } age => (
                $"{Readable.Words(Shown.Age(age))} old",
                age.TotalHours > AlertRules.StaleHours ? "warn" : "good"
            ),
            null => ("Awaiting readings", "warn"),
        };

    // A buyer sees signed tonnes only, and a logger's key no figures at all.
    public override Task OnPageHandlerExecutionAsync(
        PageHandlerExecutingContext context,
        PageHandlerExecutionDelegate next
    )
    {
        context.Result = Caller.May(Permission.Read)
            ? null
            : RedirectToPage(Caller.May(Permission.ReadVerified) ? "/Statements" : "/Reference");
        return context.Result is null ? base.OnPageHandlerExecutionAsync(context, next) : Task.CompletedTask;
    }

    protected override async Task LoadAsync()
    {
        var cancel = HttpContext.RequestAborted;
        (Plants, checks) = (await fleet.ReadAsync(Caller, cancel), await book.ChecksAsync(cancel));
        Concerns = Concern.Among(
            Plants,
            (await book.ListAsync(withCleared: false, cancel)).Select(entry => entry.Alert)
        );
    }
}
