using Ostwald.Contracts.Results;
using Ostwald.Contracts.Streams;

namespace Ostwald.Contracts.Messages;

/// <summary>
/// A plant's present figures, as their difference from its last recorded result. It is a read model and not an event:
/// it follows from the inputs that it names, and the next one replaces it.
/// </summary>
/// <param name="Position">Its version is the sum of those of its inputs, so a later one is always higher.</param>
/// <param name="Recorded">The recorded result that it differs from.</param>
/// <param name="Changes">The present result, with only the campaigns and the findings that differ.</param>
/// <param name="ChangedFindings">
/// The campaigns whose findings are those in <paramref name="Changes"/>. An empty id stands for the whole plant.
/// </param>
/// <param name="Watch">Absent when no campaign is open.</param>
public sealed record FiguresPublished(
    Position Position,
    Position Recorded,
    PlantResult Changes,
    IReadOnlyList<string> ChangedFindings,
    PlantWatch? Watch
) : IPublication
{
    public PlantPlanning? Planning { get; init; }
}

/// <summary>Events of a plant's quality stream, as they are stored.</summary>
public sealed record TestsPublished(Position Position, Position? After, IReadOnlyList<StoredEvent> Events)
    : IPublication;
