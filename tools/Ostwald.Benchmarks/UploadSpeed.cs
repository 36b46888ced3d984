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
        var (year, tenth) = (bench.Year, bench.Tenth);
        await using var site = await Site.StartAsync();
        await site.LoadAllAsync(["warm"], tenth);
        await site.RegisterAsync("year", year);
        var seconds = await Bench.SecondsAsync(() => site.UploadAsync("year", year));
        Bench.Report("Ostwald", $"{seconds:F1} s");
        Bench.Report("Peak MB", site.OfEachProgram(process => process.PeakWorkingSet64 >> 20));

        await using var connection = new NpgsqlConnection(
            $"{site.Installation.Databases.ForSuperuser("Acquisition")};Command Timeout=600"
        );
        await connection.OpenAsync();
        await ExecuteAsync(
            connection,
            $"create table peer (time timestamptz primary key, {string.Join(", ", Enumerable.Range(0, Channels).Select(index => $"c{index} float8"))})"
        );
        var (copySeconds, gzipBytes) = (0.0, 0L);
        foreach (var file in Bench.ReadingsOf(year))
        {
            var rows = Parse(file);
            copySeconds += await Bench.SecondsAsync(() => Task.Run(() => Copy(connection, rows.Times, rows.Values)));
            gzipBytes += GzipBytes(file);
        }

        Bench.Report(
            "Binary COPY of parsed rows into a table keyed by time",
            $"{copySeconds:F1} s: Ostwald has {copySeconds / seconds:F1} times its speed"
        );
        var originals = string.Join(
            ',',
            (await site.GetAsync("plants/year/files")).AsArray().Select(file => $"'{file!["sha256"]}'")
        );
        async Task<long> BytesAsync(string test) =>
            (long)
                (
                    await ExecuteAsync(
                        connection,
                        $"select sum(length(content)) from blobs where plant = 'year' and sha256 {test} ({originals})"
                    )
                )!;
        var blockBytes = await BytesAsync("not in");
        Bench.Report(
            "Stored blocks",
            $"{blockBytes >> 20} MB: {(double)blockBytes / gzipBytes:F2} of the gzipped CSV's {gzipBytes >> 20} MB"
        );
        Bench.Report("Original files, kept beside them", $"{await BytesAsync("in") >> 20} MB");
    }

    private static (List<DateTime> Times, List<double> Values) Parse(string file)
    {
        var (times, values) = (new List<DateTime>(), new List<double>());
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
