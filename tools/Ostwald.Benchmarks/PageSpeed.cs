using Ostwald.Simulator;

namespace Ostwald.Benchmarks;

internal static class PageSpeed
{
    private const int PlantCount = 100;

    private static readonly string[] PlantTabs =
    [
        "",
        "capacity",
        "now",
        "trends",
        "envelope",
        "data",
        "production",
        "quality",
        "credits",
        "history",
        "settings/mapping",
    ];

    private static readonly PlantDesign Design = new("fleet", "Synthetic plant", Seed: 6)
    {
        HistoricCampaigns = 2,
        ProjectCampaigns = 2,
        CampaignDays = 90,
    };

    public static async Task RunAsync(Bench bench)
    {
        Console.WriteLine($"Console pages through the gateway, with {PlantCount} plants, one request at a time");
        await using var site = await Site.StartAsync();
        var ids = Enumerable.Range(0, PlantCount).Select(number => $"p{number}").ToList();
        await site.LoadAllAsync(ids, bench.FolderOf(Design));

        var campaignPages = ids.ConvertAll(id => $"/console/plants/{id}/campaigns/P2");
        await MeasureAsync(site, "Fleet", Enumerable.Repeat("/console", PlantCount));
        await MeasureAsync(site, "Campaign, of another plant each time", campaignPages);
        await MeasureAsync(
            site,
            "Its charts, fetched after it",
            campaignPages.Select(page => $"{page}/hours?chartsOnly=true")
        );
        await MeasureAsync(site, "Its table of hours", campaignPages.Select(page => $"{page}/hours"));
        foreach (var page in new[] { "outlook", "alerts", "inbox", "statements" })
        {
            await MeasureAsync(site, $"/console/{page}", Enumerable.Repeat($"/console/{page}", PlantCount));
        }

        foreach (var tab in PlantTabs)
        {
            await MeasureAsync(site, $"A plant's /{tab}", ids.Select(id => $"/console/plants/{id}/{tab}"));
        }
    }

    private static async Task MeasureAsync(Site site, string name, IEnumerable<string> pages)
    {
        var seconds = new List<double>();
        foreach (var page in pages)
        {
            seconds.Add(await Timing.SecondsAsync(() => site.SendAsync(HttpMethod.Get, page)));
        }

        double Milliseconds(int percentile) => 1000 * Timing.Percentile(seconds, percentile);
        Bench.Report(name, $"median {Milliseconds(50):F0} ms, 95th percentile {Milliseconds(95):F0} ms");
    }
}
