using Ostwald.Contracts.Readings;
using Ostwald.Contracts.Refusals;
using Ostwald.Tables.Cells;
using Ostwald.Tables.Files;

namespace Ostwald.Tables.Rows;

/// <summary>
/// A sheet without a header is passed over as a cover or notes. One that another sheet overflowed into has no header
/// either, and passing it over would silently lose its rows.
/// </summary>
/// <param name="head">The first rows of <paramref name="sheet"/>.</param>
public sealed class HeaderlessSheet(Table sheet, IReadOnlyList<HeadRow> head, ReaderVersion reader)
{
    private const int RowsSearchedForNumbers = 20;

    /// <summary>
    /// Refuses the sheet if it starts with a time, and has a number in any of the columns. That need not be in the
    /// first row, because readings have gaps.
    /// </summary>
    public void RefuseIfReadings(int timeColumn, IReadOnlyList<int> numberColumns)
    {
        if (StartsWithTime(timeColumn) && HasAnyNumber(numberColumns))
        {
            throw Refusal();
        }
    }

    /// <summary>Refuses the sheet if it continues a small table whose columns are known by name.</summary>
    /// <param name="timeColumn">Where the table has its time, or -1 if it needs none.</param>
    public void RefuseIfRecords(int timeColumn, IReadOnlyList<int> numberColumns)
    {
        // With no time to go by, a stray number would make data of a cover sheet.
        var needsTime = timeColumn >= 0;
        if (needsTime && reader.RefusesAnyHeaderlessNumber)
        {
            RefuseIfReadings(timeColumn, numberColumns);
        }

        var startsLikeData = needsTime ? StartsWithTime(timeColumn) : head.Count > 0;
        if (startsLikeData && numberColumns.All(column => IsNumberOrPercentage(head[0][column])))
        {
            throw Refusal();
        }
    }

    private static bool IsNumberOrPercentage(Header cell) =>
        NumberCell.Read(cell.Bytes, DecimalMark.Point, out _, "%") == NumberKind.Number
        || NumberCell.Read(cell.Bytes, DecimalMark.Comma, out _, "%") == NumberKind.Number;

    private bool StartsWithTime(int column) => head.Count > 0 && head[0][column].IsTime;

    private bool HasAnyNumber(IReadOnlyList<int> columns) =>
        head.Take(RowsSearchedForNumbers).Any(row => columns.Any(column => IsNumber(row[column])));

    private bool IsNumber(Header cell) =>
        NumberCell.Read(cell.Bytes, null, out _) != NumberKind.Text
        || (reader.RefusesAnyHeaderlessNumber && IsNumberOrPercentage(cell));

    private BadInputException Refusal() =>
        new(
            "This sheet has rows of data and no header. " + "Give it the header of the sheet that it continues.",
            new Place(sheet.Name, 1)
        );
}
