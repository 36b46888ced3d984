using Ostwald.Tables.Cells;

namespace Ostwald.Tables.Rows;

/// <summary>A column of a small table: its name, and the other headers that people give it.</summary>
public sealed record NamedColumn(string Name, bool Required, params string[] Synonyms)
{
    public bool Matches(Header header) => header.Is(Name) || Synonyms.Any(header.Is);

    internal bool IsIn(HeadRow? row) => row is not null && row.Cells.Any(Matches);
}
