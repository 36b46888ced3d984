using Ostwald.Contracts.Refusals;
using Ostwald.Tables.Rows;

namespace Ostwald.Readings.Exports;

/// <summary>The first rows of an export, from which its layout is worked out.</summary>
internal sealed record ExportHead(string TableName, IReadOnlyList<HeadRow> Rows)
{
    private const int SampleRows = 20;

    /// <summary>A Campbell logger names its format in the first cell, and has its header in the second row.</summary>
    public bool IsCampbell => Rows[0][0].Text is "TOA5" or "TOACI1";

    public IEnumerable<HeadRow> Below(HeadRow row) => Rows.Where(other => other.Line > row.Line);

    /// <summary>Enough rows to tell what a column holds.</summary>
    public IEnumerable<HeadRow> SampleBelow(HeadRow titles) => Below(titles).Take(SampleRows);

    /// <summary>The rows between a header and its first time: units, statistics, or a second line of titles.</summary>
    public IEnumerable<HeadRow> LabelsBelow(HeadRow titles) =>
        Below(titles).TakeWhile(row => !row.Cells.Any(cell => cell.IsTime));

    /// <summary>Nearest first.</summary>
    public IEnumerable<HeadRow> Above(HeadRow row) => Rows.Where(other => other.Line < row.Line).Reverse();

    /// <summary>A row that has a time, or mostly numbers, and no title of a time column.</summary>
    public static bool IsData(HeadRow row)
    {
        var filled = row.Cells.Where(cell => cell.Text.Length > 0).ToList();
        var hasFigures =
            filled.Exists(cell => cell.IsTime && !cell.IsNumber)
            || 2 * filled.Count(cell => cell.IsNumber) >= filled.Count;
        return hasFigures && !filled.Exists(CommonHeaders.IsTime);
    }

    public BadInputException Refusal(string cause, long line, string? column = null) =>
        new(cause, new Place(TableName, line, column));

    public BadInputException MissingColumn(HeadRow header, string name)
    {
        var headers = Quoted.List(header.Cells.Select(cell => cell.Text));
        var found = IsData(header) ? "No header stands above the rows of data." : $"The header has {headers}.";
        return Refusal($"The column {Quoted.Text(name)} is missing. {found}", header.Line);
    }
}
