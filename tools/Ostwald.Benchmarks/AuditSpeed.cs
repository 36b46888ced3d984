namespace Ostwald.Benchmarks;

internal static class AuditSpeed
{
    public static async Task RunAsync(Bench bench)
    {
        Console.WriteLine("A ten-year plant in the running system, whole process");
        await using var site = await Site.StartAsync();
        var client = site.Installation.ClientEnvironment;
        await bench.RunAsync(client, "load", bench.TenYears);
        Task Replay() => bench.RunAsync(client, "replay", "ten", "P14");
        Bench.Report("Replay of the last campaign, first time", $"{await Bench.SecondsAsync(Replay):F2} s");
        Bench.Report("Replay of the last campaign", $"{(await Bench.MedianSecondsAsync(5, Replay))[0]:F2} s");
        Bench.Report(
            "Workbook",
            $"{await Bench.SecondsAsync(() => bench.RunAsync(null, "calculate", bench.TenYears, "--workbook", Path.Combine(site.Installation.Data.Path, "ten.xlsx"))):F1} s"
        );
    }
}
