namespace Ostwald.Tables.Files;

/// <summary>
/// The ways in which one version of the reader differs from another. A released version never changes, because stored
/// files are read under it again for replay. To change what any file gives, add a version with a new property.
/// </summary>
public sealed record ReaderVersion(int Number)
{
    public static ReaderVersion First { get; } = new(1);

    public static ReaderVersion Second { get; } = First with { Number = 2, RefusesAnyHeaderlessNumber = true };

    /// <summary>The most by which a spreadsheet serial that has lost decimals is moved to a round time.</summary>
    public int MaxSnapSeconds { get; init; } = 30;

    /// <summary>
    /// Whether a sheet without a header is refused for a time in its first row and any number or percentage near it.
    /// </summary>
    public bool RefusesAnyHeaderlessNumber { get; init; }
}
