using Ostwald.Contracts.Quality;
using Ostwald.Contracts.Refusals;
using Ostwald.Contracts.Streams;
using Ostwald.Plants.Time;
using Ostwald.Quality.Intake;
using Ostwald.Quality.Record;
using Ostwald.ServiceDefaults.Access;
using Ostwald.ServiceDefaults.Http;
using Ostwald.ServiceDefaults.Store;
using Ostwald.Tables.Files;

namespace Ostwald.Calibration.Tests;

/// <summary>A failed test is a result, and is stored. One that cannot be judged is refused, with all that came with it.</summary>
internal static class RecordTests
{
    private const long MaxTableBytes = 16 << 20;
    private const string Correcting = "One already recorded changes nothing; changing it needs a 'reason'.";

    public static void Map(WebApplication app)
    {
        app.MapPost(
                $"{Routes.Plant}/quality",
                (string id, string? reason, Body<QualityFile> body, HttpContext context, QualityLog log) =>
                    RecordAsync(id, reason, context, log, complete => body.Read(complete))
            )
            .For(Permission.Operate, $"Record a qa.json: analysers and tests of every type. {Correcting}");
        app.MapPost(
                $"{Routes.Plant}/tests",
                (string id, string? reason, Body<QualityTest> body, HttpContext context, QualityLog log) =>
                    RecordAsync(id, reason, context, log, complete =>
                        body.Read(test => Alone("tests[0]", () => complete(new QualityFile { Tests = [test] })))
                    )
            )
            .For(
                Permission.Operate,
                $"Record one test of any type, a calibration function included, and get its verdict. {Correcting}"
            );
        app.MapPost(
                $"{Routes.Plant}/analysers",
                (string id, string? reason, Body<Analyser> body, HttpContext context, QualityLog log) =>
                    RecordAsync(id, reason, context, log, complete =>
                        body.Read(analyser =>
                            Alone("analysers[0]", () => complete(new QualityFile { Analysers = [analyser] }))
                        )
                    )
            )
            .For(
                Permission.Operate,
                $"Register an analyser. A later one on the same channel replaces it. {Correcting}"
            );
        app.MapPost($"{Routes.Plant}/tests/table", RecordTableAsync)
            .TakesFile(MaxTableBytes)
            .For(
                Permission.Operate,
                "Record a test, or many daily checks, from a laboratory's CSV or xlsx. 'test' gives it an id. The table is kept by its hash."
            );
        app.MapDelete($"{Routes.Plant}/tests", WithdrawAsync)
            .For(Permission.Operate, "Withdraw the test with the id 'test', with a reason. It stays in the history.");
    }

    private static async Task<TestReceipt> RecordTableAsync(
        string id,
        [AsParameters] TableTest about,
        string? test,
        string? name,
        string? reason,
        HttpContext context,
        QualityLog log
    )
    {
        var table = await Upload.ReceiveAsync(context, name);
        return await RecordAsync(
            id,
            reason,
            context,
            log,
            complete => Alone("tests[0]", () => complete(about.For(table.Name, test))),
            table
        );
    }

    private static async Task<TestReceipt> RecordAsync(
        string id,
        string? reason,
        HttpContext context,
        QualityLog log,
        Func<Func<QualityFile, QualityFile>, QualityFile> read,
        Upload? table = null
    )
    {
        var by = new Authorship(context.Caller().Subject, Routes.OptionalReason(reason));
        IReadOnlyList<TestResult> verdicts = [];
        var receipt = await log.WriteAsync(
            id,
            by,
            async (record, clock, connection) =>
            {
                var file = read(sent =>
                    QualityIntake.Complete(
                        sent,
                        [.. record.Analysers.Values],
                        clock,
                        table is null ? null : _ => new InputFile(table.Name, table.Open)
                    )
                );
                var events = record.Accept(file, mayCorrect: by.Reason is not null);
                verdicts = VerdictsOn(file, events.Aggregate(record, QualityRecord.Stream.Evolve), clock);
                if (table is null || events.Count == 0)
                {
                    return events;
                }

                await Blobs.PutAsync(connection, id, table, context.RequestAborted);
                return [.. events, new ReportAttached(file.Tests[0].Id!, table.Name, table.Sha256, table.Bytes)];
            },
            context.RequestAborted
        );
        return new TestReceipt(receipt.Changed, receipt.Positions, verdicts);
    }

    // The whole record is judged, so that nothing is stored that would stop the plant's next assessment.
    private static List<TestResult> VerdictsOn(QualityFile file, QualityRecord record, PlantClock clock)
    {
        var judged = record.Judge(clock).Results.ToDictionary(result => result.Id);
        return [.. file.Tests.Select(test => judged[test.Id!])];
    }

    private static Task<Receipt> WithdrawAsync(
        string id,
        string test,
        string? reason,
        HttpContext context,
        QualityLog log,
        CancellationToken cancel
    ) =>
        log.WriteAsync(
            id,
            new Authorship(context.Caller().Subject, Routes.RequireReason(reason)),
            (record, _, _) =>
                Task.FromResult<IEnumerable<object>>(
                    record.Tests.ContainsKey(test) ? [new TestWithdrawn(test)] : throw ReadTests.NoTest(id, test)
                ),
            cancel
        );

    // The user sent one item and no list, so a refusal must not speak of one.
    private static QualityFile Alone(string wrapper, Func<QualityFile> complete)
    {
        try
        {
            return complete();
        }
        catch (BadInputException refusal)
            when (refusal.Place.Setting?.StartsWith(wrapper, StringComparison.Ordinal) == true)
        {
            refusal.Place = refusal.Place with { Setting = refusal.Place.Setting[wrapper.Length..].TrimStart('.') };
            throw;
        }
    }
}
