namespace Ostwald.Tables.Files;

/// <summary>
/// The ways in which one version of the reader differs from another. A released version never changes, because stored
/// files are read under it again for replay. To change what any file gives, add a version with a new property.
/// </summary>
public sealed record ReaderVersion(int Number)
{
    public static ReaderVersion First { get; } = new(1);

    public static ReaderVersion Second { get; } = First with { Number = 2, RefusesAnyHeaderlessNumber = true };

    public static ReaderVersion Third { get; } =
        Second with
        {
            Number = 3,
            ReadsMoreForms = true,
            ChecksMeaning = true,
        };

    /// <summary>The most by which a spreadsheet serial that has lost decimals is moved to a round time.</summary>
    public int MaxSnapSeconds { get; init; } = 30;

    /// <summary>
    /// Whether a sheet without a header is refused for a time in its first row and any number or percentage near it.
    /// </summary>
    public bool RefusesAnyHeaderlessNumber { get; init; }

    /// <summary>
    /// Whether it reads padded columns, Excel 2003 XML, merged cells, any long table, a column for each hour, more code
    /// pages, and times in more languages and forms.
    /// </summary>
    public bool ReadsMoreForms { get; init; }

    /// <summary>
    /// Whether it uses, or asks about, all that could change a value's meaning: flags, units, zones and suffixes.
    /// </summary>
    public bool ChecksMeaning { get; init; }
}
