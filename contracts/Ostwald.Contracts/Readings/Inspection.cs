namespace Ostwald.Contracts.Readings;

/// <summary>
/// What a file looks like, and a mapping to start from. With <see cref="Problem"/>, that mapping does not read it yet.
/// </summary>
public sealed record Inspection(
    string File,
    IReadOnlyList<InspectedColumn> Columns,
    ReadingsLayout? Readings,
    IReadOnlyList<TableReport> Tables,
    string? Problem
)
{
    /// <summary>The channels whose proposed unit is only a guess, because the file gives none that is known.</summary>
    public IReadOnlyList<Channel> GuessedUnits { get; init; } = [];
}

/// <summary><see cref="Unit"/> is absent when the file does not state one.</summary>
public sealed record InspectedColumn(string Name, string? Unit, string? FirstValue, Channel? Channel);
