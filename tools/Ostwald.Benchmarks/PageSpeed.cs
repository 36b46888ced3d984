using Ostwald.Simulator;

namespace Ostwald.Benchmarks;

internal static class PageSpeed
{
    private const int Plants = 100;

    public static async Task RunAsync(Bench bench)
    {
        Console.WriteLine($"Console pages through the gateway, with {Plants} plants, one request at a time");
        await using var site = await Site.StartAsync();
        await site.LoadAllAsync(
            Enumerable.Range(0, Plants).Select(plant => $"p{plant}"),
            bench.FolderOf(
                new PlantDesign("fleet", "Synthetic plant", 6)
                {
                    HistoricCampaigns = 2,
                    ProjectCampaigns = 2,
                    CampaignDays = 90,
                }
            )
        );
        foreach (
            var (name, address) in new[]
            {
                ("Fleet", "/console"),
                ("Campaign, of another plant each time", "/console/plants/{0}/campaigns/P2"),
                ("Its charts, fetched after it", "/console/plants/{0}/campaigns/P2/hours"),
            }
        )
        {
            var seconds = new List<double>();
            for (var plant = 0; plant < Plants; plant++)
            {
                seconds.Add(
                    await Bench.SecondsAsync(() =>
                        site.SendAsync(HttpMethod.Get, string.Format(null, address, $"p{plant}"))
                    )
                );
            }

            Bench.Report(
                name,
                $"median {1000 * Bench.Percentile(seconds, 50):F0} ms, 95th percentile {1000 * Bench.Percentile(seconds, 95):F0} ms"
            );
        }
    }
}
