using System.Diagnostics;
using Ostwald.LocalSystem.Processes;
using Ostwald.Simulator;

namespace Ostwald.Benchmarks;

/// <summary>The synthetic plants, the published command, and the stopwatch that every part shares.</summary>
internal sealed class Bench(string artifacts)
{
    private static readonly PlantDesign TwoSecond = new("year", "Synthetic plant-year", 5)
    {
        HistoricCampaigns = 1,
        ProjectCampaigns = 1,
        CampaignDays = 120,
        IntervalSeconds = 2,
    };

    public string Ostwald => Path.Combine(artifacts, "ostwald", "ostwald");

    public string Year => FolderOf(TwoSecond);

    public string Tenth => FolderOf(TwoSecond with { Id = "tenth", CampaignDays = TwoSecond.CampaignDays / 10 });

    public string TenYears =>
        FolderOf(
            new("ten", "Synthetic ten-year plant", 4)
            {
                FirstDay = new(2014, 1, 6),
                ProjectCampaigns = 14,
                CampaignDays = 183,
            }
        );

    public static string[] ReadingsOf(string plant) =>
        [.. Directory.GetFiles(Path.Combine(plant, "readings")).Order(StringComparer.Ordinal)];

    public static async Task<double> SecondsAsync(Func<Task> work)
    {
        var started = Stopwatch.GetTimestamp();
        await work();
        return Stopwatch.GetElapsedTime(started).TotalSeconds;
    }

    /// <summary>The median of each, after one round to warm up. They take turns, so that a busy spell hits them alike.</summary>
    public static async Task<double[]> MedianSecondsAsync(int rounds, params Func<Task>[] works)
    {
        var times = Array.ConvertAll(works, _ => new List<double>());
        for (var run = 0; run < (rounds + 1) * works.Length; run++)
        {
            times[run % works.Length].Add(await SecondsAsync(works[run % works.Length]));
        }

        return Array.ConvertAll(times, seconds => Percentile(seconds.Skip(1), 50));
    }

    public static double Percentile(IEnumerable<double> values, int percent) =>
        values.Order().ToList() is var sorted ? sorted[(int)Math.Ceiling(sorted.Count * percent / 100.0) - 1] : 0;

    public static void Report(string what, string figure) => Console.WriteLine($"  {what, -58} {figure}");

    public Task<string> RunAsync(IReadOnlyDictionary<string, string?>? environment, params string[] arguments) =>
        Programs.RunAsync([Ostwald, .. arguments], environment, default);

    public string FolderOf(PlantDesign design)
    {
        var folder = Path.Combine(artifacts, "benchmark", design.Id);
        if (!File.Exists(Path.Combine(folder, "qa.json")))
        {
            SyntheticPlant.Write(design, folder);
        }

        return folder;
    }
}
