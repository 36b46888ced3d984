using Ostwald.Contracts.Readings;
using Ostwald.Tables.Cells;
using Ostwald.Tables.Files;
using Ostwald.Tables.Rows;

namespace Ostwald.Readings.Exports;

/// <summary>A table's time column and other columns, as found without a mapping.</summary>
internal sealed record InspectedHeader(string TimeColumn, IReadOnlyList<InspectedColumn> Columns)
{
    private const int RowsSearchedForTags = 50_000;
    private const int ShortestTimeLength = 5;

    /// <summary>Null when the table has no header with a time below it.</summary>
    public static InspectedHeader? Find(Table table)
    {
        var head = new ExportHead(table.Name, table.Head());
        var header = HeaderRow(head);
        if (header is null)
        {
            return null;
        }

        var firstData = head.Below(header).FirstOrDefault(row => row.Cells.Any(HoldsTime));
        if (firstData is null)
        {
            return null;
        }

        var timeColumn = header.Where(CommonHeaders.IsTime) is [var named, ..] ? named : firstData.Where(HoldsTime)[0];
        var tags = header.Where(cell => CommonHeaders.IsTag(cell) || cell.Key is "field" or "tagindex");
        var values = header
            .Where(CommonHeaders.IsValue)
            .Concat(header.Where(cell => cell.Key == "floatvalue" || HourLabel.OfHeader(cell.Text) <= 1))
            .ToList();
        var isLong = tags.Count > 0 && values.Count > 0;
        var columns = isLong
            ? TagsOf(table, header, tags[0], values[0])
            : ColumnsOf(head, header, firstData, timeColumn);
        return new InspectedHeader(header[timeColumn].Text, columns);
    }

    /// <summary>
    /// The first row that names a time column or, failing that, the first of the fullest rows that has no number.
    /// </summary>
    private static HeadRow? HeaderRow(ExportHead head)
    {
        if (head.Rows.Count > 1 && head.IsCampbell)
        {
            return head.Rows[1];
        }

        var mostFilled = head.Rows.Select(CountFilled).DefaultIfEmpty().Max();
        return head.Rows.FirstOrDefault(row => row.Cells.Any(CommonHeaders.IsTime) && row.Cells.Count > 1)
            ?? head.Rows.FirstOrDefault(row => CountFilled(row) == mostFilled && !row.Cells.Any(HoldsNumber));
    }

    /// <summary>In a long table, each tag counts as a column.</summary>
    private static List<InspectedColumn> TagsOf(Table table, HeadRow header, int tag, int value)
    {
        var unitColumn = header.Where(CommonHeaders.IsUnit).FirstOrDefault(-1);
        InspectedColumn ColumnOf(RowReader row)
        {
            var unit = TextOf(new Header(row[unitColumn].ToArray(), table.Reader)) ?? MarkedNumber.In(row[value])?.Mark;
            return new InspectedColumn(Header.Decode(row[tag]), unit, Header.Decode(row[value]), null);
        }

        return table
            .Rows(header.Line)
            .Take(RowsSearchedForTags)
            .Select(ColumnOf)
            .DistinctBy(column => column.Name)
            .Take(FileLimits.MaxColumns)
            .ToList();
    }

    private static List<InspectedColumn> ColumnsOf(ExportHead head, HeadRow header, HeadRow firstData, int timeColumn)
    {
        // Side by side, the names stand one row above "Timestamp, Value".
        var hasValueTitle = header.Cells.Any(CommonHeaders.IsValue);
        var nameRow = hasValueTitle ? head.Rows.LastOrDefault(row => row.Line < header.Line) : null;
        var unitRow = head.Below(header).FirstOrDefault(row => row.Line < firstData.Line);
        var columns = new List<InspectedColumn>();
        foreach (var column in header.Where(CouldNameChannel).Where(column => column != timeColumn))
        {
            var name = nameRow is null ? header[column].Text : TextOf(nameRow[column]) ?? nameRow[column - 1].Text;
            var unit = header[column].Unit
                ?? TextOf(unitRow?[column])
                ?? MarkedNumber.In(firstData[column].Bytes)?.Mark;
            columns.Add(new InspectedColumn(name, unit, firstData[column].Text, null));
        }

        return columns;
    }

    private static string? TextOf(Header? cell) => cell is { Text.Length: > 0 } ? cell.Text : null;

    private static int CountFilled(HeadRow row) => row.Cells.Count(cell => cell.Text.Length > 0);

    private static bool CouldNameChannel(Header cell) =>
        cell.Text.Length > 0 && !CommonHeaders.IsTime(cell) && !CommonHeaders.IsQuality(cell);

    private static bool HoldsTime(Header cell) => cell.Text.Length >= ShortestTimeLength && cell.IsTime;

    private static bool HoldsNumber(Header cell) => NumberCell.Read(cell.Bytes, null, out _) != NumberKind.Text;
}
