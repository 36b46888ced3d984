using Ostwald.Contracts.Envelopes;
using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Quality;
using Ostwald.Contracts.Readings;
using Ostwald.Contracts.Results;
using Ostwald.Contracts.Statements;
using Ostwald.Contracts.Streams;

namespace Ostwald.Contracts.Messages;

/// <summary>
/// A bus message, which brings a copy of a stream from <see cref="After"/> up to <see cref="Position"/>.
/// A message that holds the whole state has no <see cref="After"/>, so it never leaves a gap.
/// </summary>
public interface IPublication
{
    Position Position { get; }

    Position? After => null;
}

public sealed record PlantPublished(Position Position, Plant Plant) : IPublication;

public sealed record HoursPublished(Position Position, Position? After, IReadOnlyList<ReadingsChange> Changes)
    : IPublication;

public sealed record StatementsPublished(Position Position, Position? After, IReadOnlyList<StatementChange> Changes)
    : IPublication;

public sealed record AssessmentPublished(
    Position Position,
    IReadOnlyList<Position> Inputs,
    string RulesVersion,
    QualityAssessment Assessment
) : IPublication;

public sealed record EnvelopePublished(
    Position Position,
    IReadOnlyList<Position> Inputs,
    string RulesVersion,
    EnvelopeAssessment Assessment
) : IPublication;

public sealed record ResultPublished(Position Position, PlantResult Result) : IPublication;
