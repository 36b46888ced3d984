using Npgsql;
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

/// <summary>
/// A failed test is a result, and is stored. A test that cannot be judged is refused, and so is everything that was
/// sent with it.
/// </summary>
internal static class RecordTests
{
    private const long MaxTableBytes = 16 << 20;
    private const string Correcting = "One already recorded changes nothing; changing it needs a 'reason'.";

    /// <summary>Checks a file against the plant's record, and gives each test its data, id and full scale.</summary>
    private delegate QualityFile Completion(QualityFile sent);

    public static void Map(WebApplication app)
    {
        app.MapPost(
                $"{Routes.Plant}/quality",
                (string id, string? reason, Body<QualityFile> body, HttpContext context, QualityLog log) =>
                    RecordAsync(id, reason, context, log, complete => body.Read(file => complete(file)))
            )
            .TakesTag()
            .For(
                Permission.Operate,
                "recordQuality",
                $"Record a qa.json: analysers and tests of every type. {Correcting}"
            );
        app.MapPost(
                $"{Routes.Plant}/tests",
                (string id, string? reason, Body<QualityTest> body, HttpContext context, QualityLog log) =>
                    RecordAsync(id, reason, context, log, complete => ReadTest(body, complete))
            )
            .TakesTag()
            .For(
                Permission.Operate,
                "recordTest",
                $"Record one test of any type, a calibration function included, and get its verdict. {Correcting}"
            );
        app.MapPost(
                $"{Routes.Plant}/analysers",
                (string id, string? reason, Body<Analyser> body, HttpContext context, QualityLog log) =>
                    RecordAsync(id, reason, context, log, complete => ReadAnalyser(body, complete))
            )
            .TakesTag()
            .For(
                Permission.Operate,
                "registerAnalyser",
                $"Register an analyser. A later one on the same channel replaces it. {Correcting}"
            );
        app.MapPost($"{Routes.Plant}/tests/table", RecordTableAsync)
            .TakesFile(MaxTableBytes)
            .TakesTag()
            .Needs("type")
            .For(
                Permission.Operate,
                "recordTestTable",
                "Record a test, or many daily checks, from a laboratory's CSV or xlsx. "
                    + "'test' gives it an id. The table is kept by its hash."
            );
        app.MapDelete($"{Routes.Plant}/tests", WithdrawAsync)
            .TakesTag()
            .Needs("reason")
            .For(
                Permission.Operate,
                "withdrawTest",
                "Withdraw the test with the id 'test', with a reason. It stays in the history."
            );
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
        return await RecordAsync(id, reason, context, log, ReadTable, table);

        QualityFile ReadTable(Completion complete) =>
            AsSingleItem("tests[0]", () => complete(about.For(table.Name, test)));
    }

    private static QualityFile ReadTest(Body<QualityTest> body, Completion complete) =>
        body.Read(test => AsSingleItem("tests[0]", () => complete(new QualityFile { Tests = [test] })));

    private static QualityFile ReadAnalyser(Body<Analyser> body, Completion complete) =>
        body.Read(analyser => AsSingleItem("analysers[0]", () => complete(new QualityFile { Analysers = [analyser] })));

    /// <summary>
    /// <paramref name="read"/> completes the file while it reads the request, so that a refusal can name the line of
    /// the body.
    /// </summary>
    private static async Task<TestReceipt> RecordAsync(
        string id,
        string? reason,
        HttpContext context,
        QualityLog log,
        Func<Completion, QualityFile> read,
        Upload? table = null
    )
    {
        var by = new Authorship(context.Caller().Subject, Routes.OptionalReason(reason));
        Func<string, InputFile>? openTable = table is null ? null : _ => new InputFile(table.Name, table.Open);
        IReadOnlyList<TestResult> verdicts = [];
        var receipt = await log.WriteAsync(id, by, DecideAsync, context.RequestAborted);
        return new TestReceipt(receipt.Changed, receipt.Positions, verdicts);

        async Task<IEnumerable<object>> DecideAsync(QualityRecord record, PlantClock clock, NpgsqlConnection connection)
        {
            context.CheckUnchanged(QualityLog.DocumentOf(record));
            var file = read(sent => QualityIntake.Complete(sent, [.. record.Analysers.Values], clock, openTable));
            var events = record.Accept(file, mayCorrect: by.Reason is not null);
            var updated = events.Aggregate(record, QualityRecord.Stream.Evolve);
            verdicts = VerdictsOn(file, updated, clock);
            if (table is null || events.Count == 0)
            {
                return events;
            }

            await Blobs.PutAsync(connection, id, table, context.RequestAborted);
            return [.. events, new ReportAttached(file.Tests[0].Id!, table.Name, table.Sha256, table.Bytes)];
        }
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
    )
    {
        var by = new Authorship(context.Caller().Subject, Routes.RequireReason(reason));
        return log.WriteAsync(id, by, (record, _, _) => Task.FromResult(Decide(record)), cancel);

        IEnumerable<object> Decide(QualityRecord record)
        {
            context.CheckUnchanged(QualityLog.DocumentOf(record));
            if (!record.Tests.ContainsKey(test))
            {
                throw ReadTests.NoTest(id, test);
            }

            return [new TestWithdrawn(test)];
        }
    }

    // The user sent one item and no list, so a refusal's place loses the prefix that names the list.
    private static QualityFile AsSingleItem(string prefix, Func<QualityFile> complete)
    {
        try
        {
            return complete();
        }
        catch (BadInputException refusal)
            when (refusal.Place.Setting?.StartsWith(prefix, StringComparison.Ordinal) == true)
        {
            refusal.Place = refusal.Place with { Setting = refusal.Place.Setting[prefix.Length..].TrimStart('.') };
            throw;
        }
    }
}
