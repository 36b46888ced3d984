using System.Diagnostics;
using System.Net;
using System.Net.Http.Json;
using System.Text.Json.Nodes;
using Ostwald.Simulator;

namespace Ostwald.Benchmarks;

/// <summary>
/// Many loggers send the last readings of an hour. Their clocks run ahead, so that an hour ends when the benchmark
/// needs it to.
/// </summary>
internal static class LiveLoad
{
    private const int SecondsPerHour = 3600;
    private const int BatchSeconds = 10;
    private const int BatchesPerHourEnd = 3;
    private const int ReadingsPerBatch = 5;
    private const int IntervalSeconds = BatchSeconds / ReadingsPerBatch;

    private static readonly Round[] Rounds =
    [
        new("Loggers spread over the 10 s", SpreadSeconds: BatchSeconds),
        new("All loggers at the same instant", SpreadSeconds: 0),
    ];

    private static int sentAgain;

    public static async Task RunAsync(Bench bench)
    {
        var plantCount = int.Parse(Environment.GetEnvironmentVariable("PLANTS") ?? "500");
        var ids = Enumerable.Range(0, plantCount).Select(number => $"p{number}").ToList();
        Console.WriteLine($"{plantCount} plants, each sending a batch every {BatchSeconds} s");
        var folder = await WritePlantAsync(bench);
        await using var site = await Site.StartAsync();
        await site.LoadAllAsync(ids, folder);

        // Its dates are counted from today, so a later run must not use it.
        Directory.Delete(folder, recursive: true);

        var currentUnixHour = DateTimeOffset.UtcNow.ToUnixTimeSeconds() / SecondsPerHour;
        var firstHour = DateTimeOffset.FromUnixTimeSeconds((currentUnixHour + 2) * SecondsPerHour);
        var bytesBefore = await site.DatabaseBytesAsync();
        foreach (var (index, round) in Rounds.Index())
        {
            await RunRoundAsync(site, ids, round, hourEnd: firstHour.AddHours(index + 1));
        }

        var growthBytes = await site.DatabaseBytesAsync() - bytesBefore;
        var kilobytesPerPlantHour = growthBytes / plantCount / Rounds.Length / 1024;
        Bench.Report("Growth of the databases, for each hour of each plant", $"{kilobytesPerPlantHour} kB");

        var stored = await CountStoredReadingsAsync(site, ids, firstHour);
        var sent = plantCount * Rounds.Length * BatchesPerHourEnd * ReadingsPerBatch;
        Bench.Report("Readings stored", $"{stored:N0} of {sent:N0}");
        Bench.Report("Requests sent again after a 503", $"{sentAgain:N0}");
        Bench.Report("Peak MB", site.PeakMegabytesOfEachProgram());
    }

    private static async Task<string> WritePlantAsync(Bench bench)
    {
        var design = new PlantDesign("live", "Synthetic plant", Seed: 7)
        {
            TimeZone = "UTC",
            HistoricCampaigns = 1,
            ProjectCampaigns = 1,
            CampaignDays = 10,
            LastCampaignOpen = true,
            FirstDay = DateOnly.FromDateTime(DateTime.UtcNow).AddDays(-33),
        };
        var folder = bench.FolderOf(design);
        var settingsFile = Path.Combine(folder, "plant.json");
        var settings = JsonNode.Parse(await File.ReadAllTextAsync(settingsFile))!;
        settings["readings"]!["intervalSeconds"] = IntervalSeconds;
        await File.WriteAllTextAsync(settingsFile, settings.ToJsonString());
        return folder;
    }

    private static async Task RunRoundAsync(Site site, List<string> ids, Round round, DateTimeOffset hourEnd)
    {
        var clock = Stopwatch.StartNew();
        var loggers = new List<Task<double>>();
        foreach (var (index, id) in ids.Index())
        {
            var phaseSeconds = round.SpreadSeconds * index / ids.Count;
            loggers.Add(SendHourEndAsync(site, id, hourEnd, clock, phaseSeconds));
        }

        var seconds = await Task.WhenAll(loggers);
        Bench.Report(
            $"{round.Name}: last batch to figures",
            $"median {Timing.Percentile(seconds, 50):F1} s, 99th percentile {Timing.Percentile(seconds, 99):F1} s"
        );
    }

    /// <summary>
    /// Returns the seconds until the figures include the hour's last batch. They count from when that batch was due,
    /// so that a system that holds its senders up is charged for it.
    /// </summary>
    private static async Task<double> SendHourEndAsync(
        Site site,
        string id,
        DateTimeOffset hourEnd,
        Stopwatch clock,
        double phaseSeconds
    )
    {
        var due = TimeSpan.Zero;
        var version = 0L;
        for (var batch = 0; batch < BatchesPerHourEnd; batch++)
        {
            due = TimeSpan.FromSeconds(phaseSeconds + (batch * BatchSeconds));
            var untilDue = due - clock.Elapsed;
            if (untilDue > TimeSpan.Zero)
            {
                await Task.Delay(untilDue);
            }

            var from = hourEnd.AddSeconds((batch - BatchesPerHourEnd) * BatchSeconds);
            version = await SendBatchAsync(site, id, from);
        }

        await UntilTakenAsync(() =>
            site.SendAsync(HttpMethod.Get, $"plants/{id}/results?after=readings/{id}@{version}&wait=120")
        );
        return (clock.Elapsed - due).TotalSeconds;
    }

    /// <summary>Returns the version of the plant's stream of readings that holds the batch.</summary>
    private static async Task<long> SendBatchAsync(Site site, string id, DateTimeOffset from)
    {
        var readings = Enumerable
            .Range(0, ReadingsPerBatch)
            .Select(row => new
            {
                time = from.AddSeconds(row * IntervalSeconds),
                values = new
                {
                    n2o = 320.5 + row,
                    flow = 80_000 + row,
                    oxidationTemperature = 890,
                    oxidationPressure = 400,
                    ammoniaFlow = 6,
                    ammoniaAirRatio = 10,
                    acid = 21.3,
                },
            });
        var receipt = await UntilTakenAsync(() =>
            site.SendAsync(HttpMethod.Post, $"plants/{id}/readings/live", JsonContent.Create(new { readings }))
        );
        return (long)JsonNode.Parse(receipt)!["positions"]![0]!["version"]!;
    }

    // An overloaded service answers 503, and a logger then sends again.
    private static async Task<string> UntilTakenAsync(Func<Task<string>> send)
    {
        while (true)
        {
            try
            {
                return await send();
            }
            catch (HttpRequestException refusal) when (refusal.StatusCode == HttpStatusCode.ServiceUnavailable)
            {
                Interlocked.Increment(ref sentAgain);
                await Task.Delay(TimeSpan.FromSeconds(1));
            }
        }
    }

    private static async Task<int> CountStoredReadingsAsync(Site site, List<string> ids, DateTimeOffset from)
    {
        var count = 0;
        foreach (var id in ids)
        {
            var readings = await site.GetAsync($"plants/{id}/readings?resolution=raw&from={from:yyyy-MM-dd'T'HH:mm}");
            count += readings["rows"]!.AsArray().Count;
        }

        return count;
    }

    private sealed record Round(string Name, double SpreadSeconds);
}
