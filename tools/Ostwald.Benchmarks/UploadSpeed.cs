using System.IO.Compression;
using Npgsql;
using NpgsqlTypes;

namespace Ostwald.Benchmarks;

internal static class UploadSpeed
{
    private const int Channels = 7;

    public static async Task RunAsync(Bench bench)
    {
        Console.WriteLine("Upload of a plant-year through the gateway, until results are current");
        var year = bench.YearFolder();
        var warmUp = bench.TenthOfYearFolder();
        await using var site = await Site.StartAsync();
        await site.LoadAllAsync(["warm"], warmUp);
        await site.RegisterAsync("year", year);
        var seconds = await Timing.SecondsAsync(() => site.UploadAsync("year", year));
        Bench.Report("Ostwald", $"{seconds:F1} s");
        Bench.Report("Peak MB", site.PeakMegabytesOfEachProgram());

        var database = site.Installation.Databases.ForSuperuser("Acquisition");
        await using var connection = new NpgsqlConnection($"{database};Command Timeout=600");
        await connection.OpenAsync();
        var files = Bench.ReadingFilesOf(year);
        var copySeconds = await CopySecondsAsync(connection, files);
        Bench.Report(
            "Binary COPY of parsed rows into a table keyed by time",
            $"{copySeconds:F1} s: Ostwald has {copySeconds / seconds:F1} times its speed"
        );
        await ReportStorageAsync(site, connection, gzipBytes: files.Sum(GzipBytes));
    }

    // Only the copying is timed, and not the parsing.
    private static async Task<double> CopySecondsAsync(NpgsqlConnection connection, string[] files)
    {
        var columns = string.Join(", ", Enumerable.Range(0, Channels).Select(index => $"c{index} float8"));
        await ExecuteAsync(connection, $"create table peer (time timestamptz primary key, {columns})");
        var seconds = 0.0;
        foreach (var file in files)
        {
            var (times, values) = Parse(file);
            seconds += await Timing.SecondsAsync(() => Task.Run(() => Copy(connection, times, values)));
        }

        return seconds;
    }

    private static async Task ReportStorageAsync(Site site, NpgsqlConnection connection, long gzipBytes)
    {
        var files = await site.GetAsync("plants/year/files");
        var originalHashes = string.Join(',', files.AsArray().Select(file => $"'{file!["sha256"]}'"));
        var blockBytes = await BlobBytesAsync($"sha256 not in ({originalHashes})");
        var originalBytes = await BlobBytesAsync($"sha256 in ({originalHashes})");
        Bench.Report(
            "Stored blocks",
            $"{blockBytes >> 20} MB: {(double)blockBytes / gzipBytes:F2} of the gzipped CSV's {gzipBytes >> 20} MB"
        );
        Bench.Report("Original files, kept beside them", $"{originalBytes >> 20} MB");

        async Task<long> BlobBytesAsync(string condition)
        {
            var sql = $"select sum(length(content)) from blobs where plant = 'year' and {condition}";
            return (long)(await ExecuteAsync(connection, sql))!;
        }
    }

    private static (List<DateTime> Times, List<double> Values) Parse(string file)
    {
        var times = new List<DateTime>();
        var values = new List<double>();
        foreach (var cells in File.ReadLines(file).Skip(1).Select(line => line.Split(',')))
        {
            times.Add(DateTimeOffset.Parse(cells[0]).UtcDateTime);
            values.AddRange(cells[1..].Select(cell => double.TryParse(cell, out var value) ? value : double.NaN));
        }

        return (times, values);
    }

    private static void Copy(NpgsqlConnection connection, List<DateTime> times, List<double> values)
    {
        using var writer = connection.BeginBinaryImport("copy peer from stdin (format binary)");
        for (var row = 0; row < times.Count; row++)
        {
            writer.StartRow();
            writer.Write(times[row], NpgsqlDbType.TimestampTz);
            for (var channel = 0; channel < Channels; channel++)
            {
                writer.Write(values[(row * Channels) + channel], NpgsqlDbType.Double);
            }
        }

        writer.Complete();
    }

    private static long GzipBytes(string file)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Optimal, leaveOpen: true))
        using (var source = File.OpenRead(file))
        {
            source.CopyTo(gzip);
        }

        return packed.Length;
    }

    private static async Task<object?> ExecuteAsync(NpgsqlConnection connection, string sql)
    {
        await using var command = new NpgsqlCommand(sql, connection);
        return await command.ExecuteScalarAsync();
    }
}
