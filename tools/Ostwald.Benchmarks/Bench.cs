using Ostwald.LocalSystem.Processes;
using Ostwald.Simulator;

namespace Ostwald.Benchmarks;

/// <summary>The synthetic plants and the published command, which every benchmark shares.</summary>
internal sealed class Bench(string artifacts)
{
    private static readonly PlantDesign YearOfTwoSecondRows = new("year", "Synthetic plant-year", Seed: 5)
    {
        HistoricCampaigns = 1,
        ProjectCampaigns = 1,
        CampaignDays = 120,
        IntervalSeconds = 2,
    };

    private static readonly PlantDesign TenYearsOfHourlyRows = new("ten", "Synthetic ten-year plant", Seed: 4)
    {
        FirstDay = new(2014, 1, 6),
        ProjectCampaigns = 14,
        CampaignDays = 183,
    };

    public string Executable => Path.Combine(artifacts, "ostwald", "ostwald");

    public static string[] ReadingFilesOf(string folder) =>
        [.. Directory.GetFiles(Path.Combine(folder, "readings")).Order(StringComparer.Ordinal)];

    public static void Report(string what, string figure) => Console.WriteLine($"  {what, -58} {figure}");

    public string YearFolder() => FolderOf(YearOfTwoSecondRows);

    public string TenthOfYearFolder() =>
        FolderOf(YearOfTwoSecondRows with { Id = "tenth", CampaignDays = YearOfTwoSecondRows.CampaignDays / 10 });

    public string QuarterFolder() =>
        FolderOf(YearOfTwoSecondRows with { Id = "quarter", CampaignDays = YearOfTwoSecondRows.CampaignDays / 4 });

    public string TenYearFolder() => FolderOf(TenYearsOfHourlyRows);

    public Task<string> RunAsync(IReadOnlyDictionary<string, string?>? environment, params string[] arguments) =>
        Programs.RunAsync([Executable, .. arguments], environment, CancellationToken.None);

    public async Task<long> PeakMegabytesAsync(
        IReadOnlyDictionary<string, string?>? environment,
        params string[] arguments
    )
    {
        // With %M, time prints the peak resident size in kB, as the last line of standard error.
        string[] command = ["/usr/bin/time", "-f", "%M", Executable, .. arguments];
        var outcome = await Programs.TryAsync(command, environment, CancellationToken.None);
        if (outcome.ExitCode != 0)
        {
            throw new InvalidOperationException(outcome.Error);
        }

        return long.Parse(outcome.Error.Trim().Split('\n')[^1]) >> 10;
    }

    /// <summary>Writes the plant's folder, unless it is there from an earlier run.</summary>
    public string FolderOf(PlantDesign design)
    {
        var folder = Path.Combine(artifacts, "benchmark", design.Id);

        // qa.json is written last, so a folder that has it is complete.
        if (!File.Exists(Path.Combine(folder, "qa.json")))
        {
            SyntheticPlant.Write(design, folder);
        }

        return folder;
    }
}
