using Npgsql;
using Ostwald.Contracts.Quality;
using Ostwald.Contracts.Refusals;
using Ostwald.Contracts.Streams;
using Ostwald.Plants.Time;
using Ostwald.Quality.Record;
using Ostwald.ServiceDefaults.Access;
using Ostwald.ServiceDefaults.Http;
using Ostwald.ServiceDefaults.Store;

namespace Ostwald.Calibration.Tests;

internal static class AttachReport
{
    private const long MaxBytes = 64 << 20;

    public static void Map(WebApplication app)
    {
        const string Route = $"{Routes.Plant}/tests/reports";
        app.MapPost(Route, AttachAsync)
            .TakesFile(MaxBytes)
            .For(
                Permission.Operate,
                "attachTestReport",
                "Attach a laboratory's report to the test with the id 'test'. It is kept by its hash."
            );
        app.MapGet(Route, ListAsync).For(Permission.Read, "listTestReports", "The attached reports and tables.");
        app.MapGet($"{Route}/{{sha256}}", DownloadAsync)
            .Produces<Stream>(contentType: "application/octet-stream")
            .For(Permission.Read, "getTestReport", "An attached report, exactly as it was sent.");
    }

    private static async Task<Receipt> AttachAsync(
        string id,
        string test,
        string? name,
        HttpContext context,
        QualityLog log,
        CancellationToken cancel
    )
    {
        var report = await Upload.ReceiveAsync(context, name);
        BadInputException.Unless(report.Bytes > 0, "", "The report is empty. Send it as the request's body.");
        return await log.WriteAsync(id, new Authorship(context.Caller().Subject), DecideAsync, cancel);

        async Task<IEnumerable<object>> DecideAsync(QualityRecord record, PlantClock _, NpgsqlConnection connection)
        {
            if (!record.Tests.ContainsKey(test))
            {
                throw ReadTests.NoTest(id, test);
            }

            await Blobs.PutAsync(connection, id, report, cancel);
            var isAttached = record.Reports.Exists(known => known.Test == test && known.Sha256 == report.Sha256);
            return isAttached ? [] : [new ReportAttached(test, report.Name, report.Sha256, report.Bytes)];
        }
    }

    private static async Task<IReadOnlyList<AttachedReport>> ListAsync(
        string id,
        QualityLog log,
        CancellationToken cancel
    )
    {
        var (_, record) = await log.ReadAsync(id, cancel);
        return record
            .Reports.Select(report => new AttachedReport(report.Test, report.Name, report.Sha256, report.Bytes))
            .ToList();
    }

    private static async Task<IResult> DownloadAsync(
        string id,
        string sha256,
        QualityLog log,
        Blobs blobs,
        CancellationToken cancel
    )
    {
        var reports = await ListAsync(id, log, cancel);
        var report = reports.FirstOrDefault(known => known.Sha256 == sha256)
            ?? throw new NotFoundException($"Plant {id} has no report with the hash {Quoted.Text(sha256)}.");
        return blobs.Download(id, sha256, report.Name, cancel);
    }
}
