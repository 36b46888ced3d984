using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Quality;
using Ostwald.Contracts.Refusals;
using Ostwald.Plants.Methodologies;
using Ostwald.Plants.Record;
using Ostwald.Plants.Time;
using Ostwald.Quality.Consequences;
using Ostwald.Quality.Intake;
using Ostwald.Quality.Verdicts;
using Ostwald.ServiceDefaults.Access;
using Ostwald.ServiceDefaults.Feeds;
using Ostwald.ServiceDefaults.Http;

namespace Ostwald.Calibration.Tests;

internal static class ReadTests
{
    public static void Map(WebApplication app)
    {
        app.MapGet($"{Routes.Plant}/tests", ListAsync)
            .GivesTag()
            .For(
                Permission.Read,
                "listTests",
                "The tests in time order, each with its raw data, statistics, limits and verdict. "
                    + "Filter by 'type', or by id with 'test'."
            );
        app.MapGet($"{Routes.Plant}/analysers", AnalysersAsync)
            .GivesTag()
            .For(Permission.Read, "listAnalysers", "The analyser register.");
        app.MapGet($"{Routes.Plant}/quality", (string id, QualityLog log, Copies copies, CancellationToken cancel) =>
                AssessAsync(id, log, copies, cancel)
            )
            .For(
                Permission.Read,
                "getQuality",
                "What the tests do to the hours: calibration functions, out-of-control periods, late corrections."
            );
        app.MapGet($"{Routes.Plant}/schedule", ScheduleAsync)
            .For(
                Permission.Read,
                "getSchedule",
                "For each analyser: certification, design limits, what is due and overdue, audit conditions, "
                    + "availability and the range check."
            );
        app.MapPost($"{Routes.Api}/uncertainty", (Body<UncertaintyBudget> body) =>
                body.Read(budget => MassFlowUncertainty.Of(budget))
            )
            .For(Permission.Read, "calculateUncertainty", "Work out an uncertainty budget, and store nothing.");
    }

    public static NotFoundException NoTest(string plant, string test) =>
        new($"Plant {plant} has no test {Quoted.Text(test)}.");

    private static async Task<TestResults> ListAsync(
        string id,
        string? type,
        string? test,
        HttpContext context,
        QualityLog log,
        CancellationToken cancel
    )
    {
        var (plant, record) = await log.ReadAsync(id, cancel);
        if (test is not null && !record.Tests.ContainsKey(test))
        {
            throw NoTest(id, test);
        }

        var results = record
            .Judge(PlantClock.For(plant.TimeZone))
            .Results.Where(result => test is null || result.Id == test)
            .Where(result => type is null || QualityIntake.TypeOf(result.Test!) == type)
            .OrderBy(result => result.Time);
        context.Tag(QualityLog.DocumentOf(record));
        return new TestResults([.. results]);
    }

    private static async Task<IEnumerable<Analyser>> AnalysersAsync(
        string id,
        HttpContext context,
        QualityLog log,
        CancellationToken cancel
    )
    {
        var (_, record) = await log.ReadAsync(id, cancel);
        context.Tag(QualityLog.DocumentOf(record));
        return record.Analysers.Values;
    }

    private static async Task<QualityAssessment> AssessAsync(
        string id,
        QualityLog log,
        Copies copies,
        CancellationToken cancel
    )
    {
        var assessor = await AssessorAsync(id, log, copies, cancel);
        return assessor.Assess();
    }

    private static async Task<QualitySchedule> ScheduleAsync(
        string id,
        string? asOf,
        QualityLog log,
        Copies copies,
        TimeProvider time,
        CancellationToken cancel
    )
    {
        var assessor = await AssessorAsync(id, log, copies, cancel);
        var instant = asOf is null ? time.GetUtcNow() : assessor.Operation.Clock.Resolve(PlantTime.Parse(asOf), "asOf");
        return assessor.Schedule(instant);
    }

    private static async Task<QualityAssessor> AssessorAsync(
        string id,
        QualityLog log,
        Copies copies,
        CancellationToken cancel
    )
    {
        var (plant, record) = await log.ReadAsync(id, cancel);
        var methodology = Methodology.Named(plant.Methodology);
        var hours = await copies.ReadCurrentAsync(Feed.Hours, id, cancel);
        return new QualityAssessor(plant, methodology, hours.State, record);
    }
}
