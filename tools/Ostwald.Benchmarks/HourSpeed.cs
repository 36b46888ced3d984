using System.Net.Http.Json;

namespace Ostwald.Benchmarks;

/// <summary>What one more hour costs when a plant has a long history, all of which is calculated again.</summary>
internal static class HourSpeed
{
    public static async Task RunAsync(Bench bench)
    {
        Console.WriteLine("One more hour of a ten-year plant, until results are current");
        await MeasureAsync(bench, "With its streams cached", cacheMegabytes: 128);
        await MeasureAsync(bench, "With no cache", cacheMegabytes: 0);
    }

    private static async Task MeasureAsync(Bench bench, string name, int cacheMegabytes)
    {
        await using var site = await Site.StartAsync(new() { ["Ostwald__CacheMegabytes"] = $"{cacheMegabytes}" });
        await bench.RunAsync(site.Installation.ClientEnvironment, "load", bench.TenYearFolder());
        var time = new DateTimeOffset(2025, 1, 1, 0, 0, 0, TimeSpan.Zero);
        var seconds = await Timing.MedianSecondsAsync(rounds: 5, AddHourAsync);
        Bench.Report(name, $"{seconds:F2} s");

        async Task AddHourAsync()
        {
            time = time.AddHours(1);
            var batch = new { readings = new[] { new { time, values = new { n2o = 320 } } } };
            await site.SendAsync(HttpMethod.Post, "plants/ten/readings/live", JsonContent.Create(batch));
            await site.AwaitResultsAsync("ten");
        }
    }
}
