using System.Diagnostics;
using System.Net.Http.Json;
using System.Text.Json.Nodes;
using Ostwald.Simulator;

namespace Ostwald.Benchmarks;

/// <summary>The loggers' clocks run ahead, so that hours end when the benchmark needs them to.</summary>
internal static class LiveLoad
{
    private const int BatchSeconds = 10;
    private const int BatchesPerHourEnd = 3;
    private const int ReadingsPerBatch = 5;

    public static async Task RunAsync(Bench bench)
    {
        var ids = Enumerable
            .Range(0, int.Parse(Environment.GetEnvironmentVariable("PLANTS") ?? "500"))
            .Select(plant => $"p{plant}")
            .ToList();
        Console.WriteLine($"{ids.Count} plants, each sending a batch every {BatchSeconds} s");
        var folder = bench.FolderOf(
            new PlantDesign("live", "Synthetic plant", 7)
            {
                TimeZone = "UTC",
                HistoricCampaigns = 1,
                ProjectCampaigns = 1,
                CampaignDays = 10,
                LastCampaignOpen = true,
                FirstDay = DateOnly.FromDateTime(DateTime.UtcNow).AddDays(-33),
            }
        );
        var settings = JsonNode.Parse(await File.ReadAllTextAsync(Path.Combine(folder, "plant.json")))!;
        settings["readings"]!["intervalSeconds"] = BatchSeconds / ReadingsPerBatch;
        await File.WriteAllTextAsync(Path.Combine(folder, "plant.json"), settings.ToJsonString());
        await using var site = await Site.StartAsync();
        await site.LoadAllAsync(ids, folder);
        Directory.Delete(folder, recursive: true);

        var first = DateTimeOffset.FromUnixTimeSeconds(((DateTimeOffset.UtcNow.ToUnixTimeSeconds() / 3600) + 2) * 3600);
        (string Name, double SpreadSeconds)[] rounds =
        [
            ("Loggers spread over the 10 s", BatchSeconds),
            ("All loggers at the same instant", 0),
        ];
        var bytesBefore = await site.DatabaseBytesAsync();
        foreach (var (index, round) in rounds.Index())
        {
            var started = Stopwatch.GetTimestamp();
            var seconds = await Task.WhenAll(
                ids.Select(
                    (id, plant) =>
                        LogAsync(site, id, first.AddHours(index + 1), started, round.SpreadSeconds * plant / ids.Count)
                )
            );
            Bench.Report(
                $"{round.Name}: last batch to figures",
                $"median {Bench.Percentile(seconds, 50):F1} s, 99th percentile {Bench.Percentile(seconds, 99):F1} s"
            );
        }

        Bench.Report(
            "Growth of the databases, for each hour of each plant",
            $"{(await site.DatabaseBytesAsync() - bytesBefore) / ids.Count / rounds.Length / 1024} kB"
        );
        var stored = 0;
        foreach (var id in ids)
        {
            stored += (await site.GetAsync($"plants/{id}/readings?resolution=raw&from={first:yyyy-MM-dd'T'HH:mm}"))[
                "rows"
            ]!
                .AsArray()
                .Count;
        }

        Bench.Report(
            "Readings stored",
            $"{stored:N0} of {ids.Count * rounds.Length * BatchesPerHourEnd * ReadingsPerBatch:N0}"
        );
        Bench.Report("Peak MB", site.OfEachProgram(process => process.PeakWorkingSet64 >> 20));
    }

    // Timed from when the hour's last batch was due, so that a system that holds its senders up is charged for it.
    private static async Task<double> LogAsync(
        Site site,
        string id,
        DateTimeOffset hourEnd,
        long started,
        double phaseSeconds
    )
    {
        var (due, version) = (TimeSpan.Zero, 0L);
        for (var batch = 0; batch < BatchesPerHourEnd; batch++)
        {
            due = TimeSpan.FromSeconds(phaseSeconds + (batch * BatchSeconds));
            await Task.Delay(TimeSpan.FromTicks(Math.Max(0, (due - Stopwatch.GetElapsedTime(started)).Ticks)));
            var from = hourEnd.AddSeconds((batch - BatchesPerHourEnd) * BatchSeconds);
            var readings = Enumerable
                .Range(0, ReadingsPerBatch)
                .Select(row => new
                {
                    time = from.AddSeconds(row * BatchSeconds / ReadingsPerBatch),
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
            version = (long)
                JsonNode.Parse(
                    await site.SendAsync(
                        HttpMethod.Post,
                        $"plants/{id}/readings/live",
                        JsonContent.Create(new { readings })
                    )
                )!["positions"]![0]!["version"]!;
        }

        await site.SendAsync(HttpMethod.Get, $"plants/{id}/results?after=readings/{id}@{version}&wait=120");
        return (Stopwatch.GetElapsedTime(started) - due).TotalSeconds;
    }
}
