using Ostwald.Contracts.Refusals;
using Ostwald.Tables.Files;

namespace Ostwald.Tables.Rows;

/// <summary>A sheet that has been searched for the required columns of a small table.</summary>
/// <param name="Header">The row with the most of them, or null if the sheet is empty.</param>
/// <param name="IsComplete">Whether that row has them all.</param>
internal sealed record CandidateSheet(Table Table, IReadOnlyList<HeadRow> Head, HeadRow? Header, bool IsComplete)
{
    public static CandidateSheet Of(Table table, List<NamedColumn> required)
    {
        var head = table.Head();
        var header = head.MaxBy(row => required.Count(column => column.IsIn(row)));
        var isComplete = header is not null && required.TrueForAll(column => column.IsIn(header));
        return new CandidateSheet(table, head, header, isComplete);
    }

    /// <summary>The refusal of a document in which no sheet is complete.</summary>
    public static BadInputException MissingColumns(
        InputFile file,
        List<CandidateSheet> sheets,
        List<NamedColumn> required
    )
    {
        var nearest = sheets.Select(sheet => sheet.Header).FirstOrDefault(row => row is not null);
        var missing = required.Where(column => !column.IsIn(nearest));
        var name = sheets is [var only] ? only.Table.Name : file.Name;
        return new BadInputException(
            $"Missing column: {Quoted.List(missing.Select(column => column.Name))}. "
                + $"The header must have {Quoted.List(required.Select(column => column.Name))}.",
            new Place(name, nearest?.Line ?? 1)
        );
    }
}
