using Ostwald.Contracts.Json;
using Ostwald.Contracts.Quality;
using Ostwald.Contracts.Streams;
using Ostwald.Events;

namespace Ostwald.Quality.Record;

/// <summary><paramref name="Assessment"/> is absent when the new inputs left it as it was.</summary>
public sealed record QualityAssessed(
    IReadOnlyList<Position> Inputs,
    string RulesVersion,
    QualityAssessment? Assessment
);

/// <summary>A plant's assessment stream, folded.</summary>
public sealed record AssessmentRecord(IReadOnlyList<Position> Inputs, string RulesVersion, QualityAssessment Assessment)
{
    public static StreamDefinition<AssessmentRecord> Stream { get; } =
        new(
            StreamKinds.Assessment,
            new AssessmentRecord([], "", QualityAssessment.None),
            (record, change) => record.Apply((QualityAssessed)change),
            new Dictionary<string, Type> { ["quality_assessed"] = typeof(QualityAssessed) }
        );

    public QualityAssessed Next(IReadOnlyList<Position> inputs, QualityAssessment assessment) =>
        new(inputs, Plants.RulesVersion.Current, OstwaldJson.Same(Assessment, assessment) ? null : assessment);

    private AssessmentRecord Apply(QualityAssessed assessed) =>
        new(assessed.Inputs, assessed.RulesVersion, assessed.Assessment ?? Assessment);
}
