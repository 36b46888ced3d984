using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Quality;
using Ostwald.Contracts.Readings;
using Ostwald.Plants.Hours;
using Ostwald.Plants.Methodologies;
using Ostwald.Plants.Time;
using Ostwald.Quality.Analysers;
using Ostwald.Quality.Findings;
using Ostwald.Quality.Record;
using Ostwald.Quality.Schedule;

namespace Ostwald.Quality.Consequences;

/// <summary>Everything that follows from a plant's analysers and tests.</summary>
public sealed class QualityAssessor
{
    private readonly TestLog log;
    private readonly List<CalibrationFunction> functions;
    private readonly List<MonitoredAnalyser> analysers;

    public QualityAssessor(Plant plant, Methodology methodology, PlantReadings readings, QualityRecord record)
    {
        log = record.Judge(PlantClock.For(plant.TimeZone));
        functions = [.. log.Analysers.SelectMany(CalibrationFunctions.Of)];
        Operation = new PlantOperation(plant, methodology, readings, functions);
        analysers =
        [
            .. log
                .Analysers.Where(one =>
                    one.Tenure is { Analyser: not null } or { Channel: Channel.N2o or Channel.Flow }
                    || one.Results.Count > 0
                )
                .Select(one => new MonitoredAnalyser(one, Operation)),
        ];
    }

    /// <summary>The plant's hours with the calibration functions applied.</summary>
    public PlantOperation Operation { get; }

    public QualityAssessment Assess() =>
        new(
            functions,
            [.. analysers.SelectMany(analyser => analyser.OutOfControlPeriods)],
            [.. analysers.SelectMany(analyser => LateTests.Corrections(analyser.Tests))],
            [.. analysers.Select(BackupOf).OfType<CertifiedBackup>()],
            log
                .Results.OfType<BudgetResult>()
                .OrderBy(budget => budget.Time)
                .ThenBy(budget => budget.Id, StringComparer.Ordinal)
                .LastOrDefault()
                is { Uncertainty: var found } latest
                ? new BudgetedUncertainty(
                    latest.Id,
                    found.FactorCombinedPercent ?? found.CombinedPercent,
                    found.FactorExpandedPercent ?? found.ExpandedPercent
                )
                : null,
            [
                .. analysers.SelectMany(analyser =>
                    TestFindings
                        .Of(analyser)
                        .Concat(ScheduleFindings.Of(analyser))
                        .Concat(AnalyserFindings.Of(analyser))
                ),
            ]
        );

    public QualitySchedule Schedule(DateTimeOffset asOf) =>
        new(
            Operation.Plant.Id,
            Operation.Clock.At(asOf),
            analysers.ConvertAll(analyser => new AnalyserStatus(
                analyser.Tenure.Channel,
                analyser.Tenure.Analyser,
                analyser.Tenure.To,
                analyser.Certified,
                DesignLimits.Judge(analyser.Tenure, Operation),
                DueTests.Of(analyser, asOf),
                AuditTiming.Of(analyser),
                Availability.Of(analyser),
                RangeCheck.Of(analyser)
            ))
        );

    private static CertifiedBackup? BackupOf(MonitoredAnalyser analyser) =>
        analyser
            is {
                Tenure: { Channel: Channel.BackupN2o or Channel.BackupFlow, Analyser: { } backup } tenure,
                Certified: { } certified
            }
            ? new CertifiedBackup(
                tenure.Channel,
                tenure.From > certified ? tenure.From : certified,
                tenure.To,
                backup.Id
            )
            : null;
}
