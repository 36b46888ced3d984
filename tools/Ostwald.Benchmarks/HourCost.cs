using System.IO.Compression;
using System.Text;
using System.Text.Json.Nodes;
using Ostwald.Simulator;

namespace Ostwald.Benchmarks;

/// <summary>What one more hour costs a ten-year plant, beside what it costs one of a month.</summary>
internal static class HourCost
{
    private const int Rounds = 5;
    private const int HoursPerRound = 25;
    private const int Restarts = 3;

    // Each of the two comparisons in rounds begins with one that is not counted.
    private const int MeasuredHours = (2 * (Rounds + 1) * HoursPerRound) + Restarts;

    // Long enough for each service's first sweep, which looks at every plant.
    private static readonly TimeSpan StartingUp = TimeSpan.FromSeconds(7);

    private static readonly PlantDesign MonthOld = new("month", "Synthetic plant of a month", Seed: 6)
    {
        HistoricCampaigns = 1,
        ProjectCampaigns = 1,
        CampaignDays = 14,
    };

    public static async Task RunAsync(Bench bench)
    {
        Console.WriteLine("A ten-year plant, aged an hour at a time");
        await using var site = await Site.StartAsync();
        var young = new AgeingPlant(site, bench.FolderOf(MonthOld));
        await young.UploadAllButAsync(young.HoursLeft);
        await young.AgeAsync(hoursLeft: MeasuredHours);

        var old = new AgeingPlant(site, bench.TenYearFolder());
        await old.UploadAllButAsync(liveHours: int.Parse(Environment.GetEnvironmentVariable("LIVE_HOURS") ?? "8760"));
        var liveHours = old.HoursLeft;
        var liveFrom = DateTimeOffset.UtcNow;
        var seconds = await Timing.SecondsAsync(() => old.AgeAsync(hoursLeft: MeasuredHours));
        Bench.Report("Hours sent live", $"{liveHours:N0}, in {seconds:F0} s");

        await CompareAsync(site, young, old, "Processor time of an hour");
        await CompareAfterRestartsAsync(site, young, old);
        await site.RestartAsync(new() { ["Ostwald__CacheMegabytes"] = "0" });
        await CompareAsync(site, young, old, "… with the cache turned off");
        await old.FinishAsync();

        await site.RestartAsync(settings: []);
        var bundle = await AuditAsync(bench, site);
        Bench.Report(
            "Growth of the bundle, beside its blocks",
            $"{BytesPerHour(bundle, liveFrom, liveHours):N0} bytes an hour"
        );
    }

    // The plants take turns, so that a busy spell or the compiler's warming up costs them alike.
    private static async Task CompareAsync(Site site, AgeingPlant young, AgeingPlant old, string name)
    {
        var youngSeconds = new List<double>();
        var oldSeconds = new List<double>();
        for (var round = 0; round <= Rounds; round++)
        {
            youngSeconds.Add(await ProcessorTime.SecondsAsync(site, () => young.LiveAsync(HoursPerRound)));
            oldSeconds.Add(await ProcessorTime.SecondsAsync(site, () => old.LiveAsync(HoursPerRound)));
        }

        Report(name, youngSeconds.Skip(1), oldSeconds.Skip(1), HoursPerRound);
    }

    // Each plant has restarts of its own, since whichever comes first pays for compiling the code.
    private static async Task CompareAfterRestartsAsync(Site site, AgeingPlant young, AgeingPlant old)
    {
        var youngSeconds = new List<double>();
        var oldSeconds = new List<double>();
        for (var round = 0; round < Restarts; round++)
        {
            youngSeconds.Add(await FirstHourSecondsAsync(young));
            oldSeconds.Add(await FirstHourSecondsAsync(old));
        }

        Report("… the first after a restart", youngSeconds, oldSeconds, hours: 1);

        async Task<double> FirstHourSecondsAsync(AgeingPlant plant)
        {
            await site.RestartAsync(settings: []);
            await site.AwaitResultsAsync(young.Id);
            await site.AwaitResultsAsync(old.Id);
            await Task.Delay(StartingUp);
            return await ProcessorTime.SecondsAsync(site, () => plant.LiveAsync(hourCount: 1));
        }
    }

    private static void Report(string name, IEnumerable<double> youngSeconds, IEnumerable<double> oldSeconds, int hours)
    {
        var youngMilliseconds = Timing.Percentile(youngSeconds, 50) * 1000 / hours;
        var oldMilliseconds = Timing.Percentile(oldSeconds, 50) * 1000 / hours;
        var ratio = oldMilliseconds / youngMilliseconds;
        Bench.Report(name, $"{oldMilliseconds:F0} ms, and {youngMilliseconds:F0} ms at a month: {ratio:F2} times");
    }

    private static async Task<string> AuditAsync(Bench bench, Site site)
    {
        var client = site.Installation.ClientEnvironment;
        Task Replay() => bench.RunAsync(client, "replay", "ten", "P14");
        var firstSeconds = await Timing.SecondsAsync(Replay);
        var medianSeconds = await Timing.MedianSecondsAsync(rounds: 5, Replay);
        Bench.Report("Replay of the last campaign", $"{medianSeconds:F2} s; the first time {firstSeconds:F2} s");

        var bundle = site.Installation.Data.Combine("ten.zip");
        var exportMegabytes = await bench.PeakMegabytesAsync(client, "export", "ten", "P14", "--bundle", bundle);
        var verifyMegabytes = await bench.PeakMegabytesAsync(environment: null, "verify", bundle);
        Bench.Report(
            "Peak MB",
            $"export {exportMegabytes}, verify {verifyMegabytes}, {site.PeakMegabytesOfEachProgram()}"
        );
        return bundle;
    }

    // Unpacked: every event since the live hours began, and a block's line in the manifest.
    private static long BytesPerHour(string bundle, DateTimeOffset liveFrom, int liveHours)
    {
        using var zip = ZipFile.OpenRead(bundle);
        var eventBytes = 0L;
        foreach (
            var entry in zip.Entries.Where(entry => entry.FullName.StartsWith("events/", StringComparison.Ordinal))
        )
        {
            using var reader = new StreamReader(entry.Open());
            while (reader.ReadLine() is { } line)
            {
                var recordedAt = (DateTimeOffset)JsonNode.Parse(line)!["link"]!["recordedAt"]!;
                eventBytes += recordedAt >= liveFrom ? Encoding.UTF8.GetByteCount(line) + 1 : 0;
            }
        }

        return (eventBytes / liveHours) + (zip.GetEntry("manifest.json")!.Length / zip.Entries.Count);
    }
}
