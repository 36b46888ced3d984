using System.Net.Http.Json;

namespace Ostwald.Benchmarks;

/// <summary>What one more hour costs when a plant has a long history, all of which is calculated again.</summary>
internal static class HourSpeed
{
    public static async Task RunAsync(Bench bench)
    {
        Console.WriteLine("One more hour of a ten-year plant, until results are current");
        foreach (var (name, megabytes) in new[] { ("With its streams cached", 128), ("With no cache", 0) })
        {
            await using var site = await Site.StartAsync(new() { ["Ostwald__CacheMegabytes"] = $"{megabytes}" });
            await bench.RunAsync(site.Installation.ClientEnvironment, "load", bench.TenYears);
            var time = new DateTimeOffset(2025, 1, 1, 0, 0, 0, TimeSpan.Zero);
            var seconds = await Bench.MedianSecondsAsync(5, async () =>
            {
                await site.SendAsync(
                    HttpMethod.Post,
                    "plants/ten/readings/live",
                    JsonContent.Create(
                        new { readings = new[] { new { time = time = time.AddHours(1), values = new { n2o = 320 } } } }
                    )
                );
                await site.AwaitResultsAsync("ten");
            });
            Bench.Report(name, $"{seconds[0]:F2} s");
        }
    }
}
