namespace Ostwald.Benchmarks;

internal static class AuditSpeed
{
    public static async Task RunAsync(Bench bench)
    {
        Console.WriteLine("A ten-year plant in the running system, whole process");
        await using var site = await Site.StartAsync();
        var client = site.Installation.ClientEnvironment;
        var folder = bench.TenYearFolder();
        await bench.RunAsync(client, "load", folder);

        Task Replay() => bench.RunAsync(client, "replay", "ten", "P14");
        var firstSeconds = await Timing.SecondsAsync(Replay);
        Bench.Report("Replay of the last campaign, first time", $"{firstSeconds:F2} s");
        var medianSeconds = await Timing.MedianSecondsAsync(rounds: 5, Replay);
        Bench.Report("Replay of the last campaign", $"{medianSeconds:F2} s");

        var workbook = site.Installation.Data.Combine("ten.xlsx");
        Task WriteWorkbook() => bench.RunAsync(environment: null, "calculate", folder, "--workbook", workbook);
        var workbookSeconds = await Timing.SecondsAsync(WriteWorkbook);
        Bench.Report("Workbook", $"{workbookSeconds:F1} s");
    }
}
