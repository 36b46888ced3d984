using DuckDB.NET.Data;

namespace Ostwald.Benchmarks;

internal static class CalculateSpeed
{
    private const long MicrosecondsPerHour = 3_600_000_000;

    public static async Task RunAsync(Bench bench)
    {
        Console.WriteLine("ostwald calculate, whole process");
        var year = bench.YearFolder();
        var tenthOfYear = bench.TenthOfYearFolder();
        var tenYears = bench.TenYearFolder();
        var peakMegabytes = new List<long>();
        var medians = await Timing.MedianSecondsOfEachAsync(
            rounds: 3,
            async () =>
                peakMegabytes.Add(await bench.PeakMegabytesAsync(environment: null, "calculate", year, "--json")),
            () => HourlyMeansInDuckDbAsync(year),
            () => CalculateAsync(tenthOfYear)
        );
        var yearSeconds = medians[0];
        var duckDbSeconds = medians[1];
        var tenthSeconds = medians[2];
        Bench.Report("A plant-year of 2-second rows", $"{yearSeconds:F2} s, {peakMegabytes.Max()} MB");
        Bench.Report(
            "DuckDB, hourly means only",
            $"{duckDbSeconds:F2} s: Ostwald has {duckDbSeconds / yearSeconds:F1} times its speed"
        );
        Bench.Report(
            "A tenth of the rows",
            $"{tenthSeconds:F2} s: ten times the rows take {yearSeconds / tenthSeconds:F1} times as long"
        );

        var quarter = bench.QuarterFolder();
        var ofQuarter = await Timing.MedianSecondsOfEachAsync(
            rounds: 9,
            () => CalculateAsync(quarter),
            () => HourlyMeansInDuckDbAsync(quarter)
        );
        Bench.Report(
            "90 days of 2-second rows",
            $"{ofQuarter[0]:F2} s, and DuckDB {ofQuarter[1]:F2} s: {ofQuarter[1] / ofQuarter[0]:F1} times its speed"
        );

        var tenYearSeconds = await Timing.MedianSecondsAsync(rounds: 9, () => CalculateAsync(tenYears));
        Bench.Report("Ten years of hourly rows, 20 campaigns", $"{tenYearSeconds:F2} s");

        Task CalculateAsync(string folder) => bench.RunAsync(environment: null, "calculate", folder, "--json");
    }

    // DuckDB has every advantage: no process to start, and the types are given.
    private static async Task HourlyMeansInDuckDbAsync(string folder)
    {
        var header = File.ReadLines(Bench.ReadingFilesOf(folder)[0]).First();
        var channels = header.Split(',')[1..];
        var means = string.Join(", ", channels.Select(name => $"avg({name})"));
        var types = string.Join(", ", channels.Select(name => $"'{name}': 'double'"));
        var escapedFolder = folder.Replace("'", "''", StringComparison.Ordinal);

        await using var connection = new DuckDBConnection("Data Source=:memory:");
        await connection.OpenAsync();
        await using var command = connection.CreateCommand();
        command.CommandText = $$"""
            create table hours as
            select epoch_us(time) // {{MicrosecondsPerHour}} as hour, {{means}}
            from read_csv(
                '{{escapedFolder}}/readings/*.csv',
                header = true,
                auto_detect = false,
                nullstr = 'Bad',
                columns = {'time': 'timestamptz', {{types}} }
            )
            group by hour
            """;
        await command.ExecuteNonQueryAsync();
    }
}
