using System.Text;
using ExcelDataReader;
using Ostwald.Tables.Rows;

namespace Ostwald.Tables.Files;

/// <summary>The sheets of an xlsx or xls workbook.</summary>
internal static class WorkbookTables
{
    static WorkbookTables() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public static IReadOnlyList<Table> Open(string name, byte[] content, bool fillsMergedCells) =>
        Damage.Guard(name, () => Sheets(name, content, fillsMergedCells));

    private static List<Table> Sheets(string name, byte[] content, bool fillsMergedCells)
    {
        using var workbook = ExcelReaderFactory.CreateReader(new MemoryStream(content));
        var tables = new List<Table>();
        var hasSheet = workbook.ResultsCount > 0;
        while (hasSheet)
        {
            var sheet = tables.Count;
            tables.Add(SheetText.TableOf(name, workbook.Name, title => Rows(title, content, sheet, fillsMergedCells)));
            hasSheet = workbook.NextResult();
        }

        return tables;
    }

    private static IEnumerable<List<string>> Rows(string name, byte[] content, int sheet, bool fillsMergedCells)
    {
        using var workbook = Damage.Guard(name, () => ExcelReaderFactory.CreateReader(new MemoryStream(content)));
        for (var skipped = 0; skipped < sheet; skipped++)
        {
            Damage.Guard(name, workbook.NextResult);
        }

        var ranges = (fillsMergedCells ? Damage.Guard(name, () => workbook.MergeCells) : null) ?? [];
        var rangesByFirstRow = ranges.ToLookup(range => range.FromRow);
        var merged = new MergedCells();
        for (var row = 0; Damage.Guard(name, () => NextRow(workbook)) is { } cells; row++)
        {
            foreach (var range in rangesByFirstRow[row].Where(range => (uint)range.FromColumn < cells.Count))
            {
                merged.Start(range.FromColumn, cells[range.FromColumn], range.ToRow);
            }

            merged.Fill(row, cells);
            yield return cells;
        }
    }

    private static List<string>? NextRow(IExcelDataReader workbook) =>
        workbook.Read() ? [.. Enumerable.Range(0, workbook.FieldCount).Select(column => Cell(workbook, column))] : null;

    private static string Cell(IExcelDataReader workbook, int column)
    {
        var value = workbook.GetValue(column);
        return SheetText.Of(value, value is double && SheetText.IsPercentage(workbook.GetNumberFormatString(column)));
    }
}
