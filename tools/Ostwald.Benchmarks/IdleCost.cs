namespace Ostwald.Benchmarks;

/// <summary>What a system costs while nothing happens.</summary>
internal static class IdleCost
{
    private const int TenYearPlants = 20;

    // Long enough for the compiler and the collector to finish what the loading began.
    private static readonly TimeSpan Settling = TimeSpan.FromSeconds(30);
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

        await Task.Delay(Settling);
        var seconds = await ProcessorTime.SecondsAsync(site, () => Task.Delay(Measured));
        Bench.Report("Share of one core, with PostgreSQL and RabbitMQ", $"{seconds / Measured.TotalSeconds:P1}");
    }
}
