using Ostwald.Contracts.Findings;
using Ostwald.Contracts.Plants;
using Ostwald.Crediting;
using Ostwald.Plants.Settings;
using Ostwald.Plants.Time;
using Ostwald.Reports.Documents;
using static Ostwald.Reports.Readable;
using static Ostwald.Reports.Shown;

namespace Ostwald.Reports.Monitoring.Chapters;

/// <summary>What the plant's records say: shutdowns and deviations, applicability and additionality.</summary>
internal sealed class RecordsChapters(Ledger ledger, ReportScope scope)
{
    private readonly PlantClock clock = ledger.Operation.Clock;

    public Block[] Blocks() =>
        [
            new Heading("Shutdowns and deviations", IsChapter: true),
            new Heading("Stops that the readings show"),
            Table.Of(
                ["From", "To", ">Hours", "Logged as"],
                Stops().Select(StopRow),
                "No campaign stopped in this time."
            ),
            new Heading("The operations log"),
            Table.Of(
                ["From", "To", "Kind", "Description"],
                LoggedIn(scope.Span).Select(LogRow),
                "Nothing is logged for this time."
            ),
            new Heading("Deviations"),
            Table.Of(["Id", "Date", "Campaign", "Description", "Approval"], Deviations(), "No deviation is recorded."),
            new Heading("Applicability and additionality", IsChapter: true),
            new Table(
                ["Condition", "Met", "Evidence"],
                [.. Applicability.Of(ledger.Plant, ledger.Methodology).Select(ConditionRow)]
            ),
            Table.Of(
                ["Assessed", "Baseline scenario", "Additional", "Evidence"],
                InTimeOrder<BaselineScenarioRecord>().Select(ScenarioRow),
                $"{Missing}: no baseline scenario or additionality conclusion is recorded."
            ),
        ];

    private static string YesOrNo(bool holds) => holds ? "yes" : "NO";

    private static string[] ConditionRow(ApplicabilityCondition condition) =>
        [
            condition.Description,
            condition.Record is { } record ? YesOrNo(record.Met) : Missing,
            OrMissing(condition.Record?.Evidence),
        ];

    private static string[] ScenarioRow(BaselineScenarioRecord record) =>
        [$"{record.Time.Local:yyyy-MM-dd}", record.Scenario, YesOrNo(record.Additional), OrMissing(record.Evidence)];

    private IEnumerable<TRecord> InTimeOrder<TRecord>()
        where TRecord : PlantRecord =>
        ledger.Plant.Records.OfType<TRecord>().OrderBy(record => clock.Resolve(record.Time));

    private IEnumerable<Period> Stops()
    {
        var stopped = scope
            .Campaigns.Select(campaign => ledger.Run(campaign.Id))
            .SelectMany(run =>
                run.ClockHours.Select(hour => hour.Start)
                    .Except(run.Hours.Concat(run.WithoutProduction).Select(hour => hour.Start))
            );
        return Periods.OfHours(stopped.Where(scope.Span.Holds));
    }

    private string[] StopRow(Period stop)
    {
        var causes = LoggedIn(stop).Select(record => record.Description);
        return
        [
            Time(stop.From),
            Time(stop.To),
            Number((stop.To - stop.From).TotalHours),
            OrMissing(string.Join("; ", causes)),
        ];
    }

    // A shutdown is often logged a little before the first hour that counts as stopped.
    private IEnumerable<OperationRecord> LoggedIn(Period span) =>
        InTimeOrder<OperationRecord>()
            .Where(record =>
                span.Overlaps(
                    new Period(clock.Resolve(record.Time), clock.Resolve(record.End ?? record.Time).AddHours(1))
                )
            );

    private string[] LogRow(OperationRecord record) =>
        [
            Time(clock.Resolve(record.Time)),
            Time(record.End is { } end ? clock.Resolve(end) : null),
            Words(record.Kind),
            record.Description,
        ];

    private IEnumerable<string[]> Deviations()
    {
        var others = ledger
            .Projects.Select(project => project.Id)
            .Except(scope.Campaigns.Select(campaign => campaign.Id))
            .ToList();
        return InTimeOrder<DeviationRecord>()
            .GroupBy(record => record.Id)
            .Select(versions => versions.Last())
            .Where(record => !others.Contains(record.Campaign ?? ""))
            .Select(record =>
                new[]
                {
                    record.Id,
                    $"{record.Time.Local:yyyy-MM-dd}",
                    record.Campaign ?? "all",
                    record.Description,
                    OrMissing(record.Approval),
                }
            );
    }
}
