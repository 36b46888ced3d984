using DuckDB.NET.Data;
using Ostwald.LocalSystem.Processes;

namespace Ostwald.Benchmarks;

internal static class CalculateSpeed
{
    public static async Task RunAsync(Bench bench)
    {
        Console.WriteLine("ostwald calculate, whole process");
        var (year, tenth, ten, peakKilobytes) = (bench.Year, bench.Tenth, bench.TenYears, 0L);
        var seconds = await Bench.MedianSecondsAsync(
            3,
            async () =>
            {
                var outcome = await Programs.TryAsync(
                    ["/usr/bin/time", "-f", "%M", bench.Ostwald, "calculate", year, "--json"],
                    null,
                    default
                );
                peakKilobytes = Math.Max(
                    peakKilobytes,
                    outcome.ExitCode == 0
                        ? long.Parse(outcome.Error)
                        : throw new InvalidOperationException(outcome.Error)
                );
            },
            () => HourlyMeansAsync(year),
            () => bench.RunAsync(null, "calculate", tenth, "--json")
        );
        Bench.Report("A plant-year of 2-second rows", $"{seconds[0]:F2} s, {peakKilobytes / 1024} MB");
        Bench.Report(
            "DuckDB, hourly means only",
            $"{seconds[1]:F2} s: Ostwald has {seconds[1] / seconds[0]:F1} times its speed"
        );
        Bench.Report(
            "A tenth of the rows",
            $"{seconds[2]:F2} s: ten times the rows take {seconds[0] / seconds[2]:F1} times as long"
        );
        Bench.Report(
            "Ten years of hourly rows, 20 campaigns",
            $"{(await Bench.MedianSecondsAsync(9, () => bench.RunAsync(null, "calculate", ten, "--json")))[0]:F2} s"
        );
    }

    // The peer has every advantage: no process to start, and the types are given.
    private static async Task HourlyMeansAsync(string plant)
    {
        var channels = File.ReadLines(Bench.ReadingsOf(plant)[0]).First().Split(',')[1..];
        await using var connection = new DuckDBConnection("Data Source=:memory:");
        await connection.OpenAsync();
        await using var command = connection.CreateCommand();
        command.CommandText = $$"""
            create table hours as select epoch_us(time) // 3600000000 as hour, {{string.Join(
                ", ",
                channels.Select(name => $"avg({name})")
            )}}
            from read_csv('{{plant.Replace(
                "'",
                "''",
                StringComparison.Ordinal
            )}}/readings/*.csv', header = true, auto_detect = false, nullstr = 'Bad',
                columns = {'time': 'timestamptz', {{string.Join(
                ", ",
                channels.Select(name => $"'{name}': 'double'")
            )}} })
            group by hour
            """;
        await command.ExecuteNonQueryAsync();
    }
}
