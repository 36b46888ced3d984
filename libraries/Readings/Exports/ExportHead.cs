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

    public BadInputException Refusal(string cause, long line, string? column = null) =>
        new(cause, new Place(TableName, line, column));

    public BadInputException MissingColumn(HeadRow header, string name)
    {
        var headers = Quoted.List(header.Cells.Select(cell => cell.Text));
        return Refusal($"The column {Quoted.Text(name)} is missing. The header has {headers}.", header.Line);
    }
}
