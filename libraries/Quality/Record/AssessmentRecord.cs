using Ostwald.Contracts.Json;
using Ostwald.Contracts.Quality;
using Ostwald.Contracts.Streams;
using Ostwald.Events;
using Ostwald.Events.Snapshots;
using Ostwald.Plants.Hours;

namespace Ostwald.Quality.Record;

/// <param name="Assessment">Absent when the new inputs changed nothing that is settled.</param>
public sealed record QualityAssessed(
    IReadOnlyList<Position> Inputs,
    string RulesVersion,
    QualityAssessment? Assessment
);

/// <summary>A plant's assessment stream, folded.</summary>
public sealed record AssessmentRecord(IReadOnlyList<Position> Inputs, string RulesVersion, QualityAssessment Assessment)
    : IDerivedRecord
{
    public static StreamDefinition<AssessmentRecord> Stream { get; } =
        new(
            StreamKinds.Assessment,
            new AssessmentRecord([], "", QualityAssessment.None),
            (record, change) => record.Apply((QualityAssessed)change),
            new Dictionary<string, Type> { ["quality_assessed"] = typeof(QualityAssessed) }
        )
        {
            Snapshot = SnapshotFormat.Json<AssessmentRecord>(version: 1),
        };

    /// <summary>
    /// Records each change of the plant or of its tests, since the other services wait for that. New hours are recorded
    /// only if they change what is settled: the findings of an open campaign change with each of them.
    /// </summary>
    public IEnumerable<object> Decide(
        IReadOnlyList<Position> inputs,
        PlantOperation operation,
        QualityAssessment assessment
    )
    {
        var rulesVersion = operation.Methodology.RulesVersion;
        if (!Derived.IsDue(Inputs, RulesVersion, inputs, rulesVersion))
        {
            return [];
        }

        var isSettledAsRecorded = OstwaldJson.Same(Settled(Assessment, operation), Settled(assessment, operation));
        var hasOnlyNewHours =
            RulesVersion == rulesVersion
            && Inputs.RestsOn(inputs.Of(StreamKinds.Plant), inputs.Of(StreamKinds.Quality));
        if (isSettledAsRecorded && hasOnlyNewHours)
        {
            return [];
        }

        return [new QualityAssessed(inputs, rulesVersion, isSettledAsRecorded ? null : assessment)];
    }

    private static QualityAssessment Settled(QualityAssessment assessment, PlantOperation operation) =>
        assessment with
        {
            Findings = [.. assessment.Findings.Where(finding => !operation.IsOpen(finding.Campaign))],
        };

    private AssessmentRecord Apply(QualityAssessed assessed) =>
        new(assessed.Inputs, assessed.RulesVersion, assessed.Assessment ?? Assessment);
}
