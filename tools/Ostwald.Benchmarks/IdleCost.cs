using System.Diagnostics;

namespace Ostwald.Benchmarks;

/// <summary>What a system costs while nothing happens.</summary>
internal static class IdleCost
{
    private const int TenYearPlants = 20;

    // .NET compiles a method again after its thirtieth call, so a check that runs every 5 s settles after 150.
    private static readonly int[] PausesSeconds = [30, 120];
    private static readonly TimeSpan Measured = TimeSpan.FromSeconds(30);

    public static async Task RunAsync(Bench bench)
    {
        Console.WriteLine($"An idle system with {TenYearPlants} ten-year plants");
        await using var site = await Site.StartAsync();
        var folder = bench.TenYearFolder();
        for (var number = 0; number < TenYearPlants; number++)
        {
            await site.RegisterAsync($"p{number}", folder);
            await site.UploadAsync($"p{number}", folder);
        }

        var idle = Stopwatch.StartNew();
        foreach (var pauseSeconds in PausesSeconds)
        {
            await Task.Delay(TimeSpan.FromSeconds(pauseSeconds));
            var label = $"Share of one core, with both servers, after {idle.Elapsed.TotalSeconds:0} s";
            var seconds = await ProcessorTime.SecondsAsync(site, () => Task.Delay(Measured));
            Bench.Report(label, $"{seconds / Measured.TotalSeconds:P1}");
        }
    }
}
