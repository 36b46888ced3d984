using System.Drawing;
using Ostwald.Contracts.Refusals;
using SpreadCheetah;
using SpreadCheetah.Styling;
using SpreadCheetah.Worksheets;

namespace Ostwald.Reports.Spreadsheets;

/// <summary>Streams sheets into an xlsx file.</summary>
internal static class Xlsx
{
    private const int MaxCellLength = 32_767;
    private const double TableColumnWidth = 17;

    private static readonly Color InputBlue = Color.FromArgb(0x1d, 0x4e, 0xd8);
    private static readonly Color HeaderFill = Color.FromArgb(0x16, 0x3a, 0x4f);

    public static async Task WriteAsync(Stream target, IEnumerable<Sheet> sheets, CancellationToken cancel)
    {
        var options = new SpreadCheetahOptions { CompressionLevel = SpreadCheetahCompressionLevel.Optimal };
        await using var book = await Spreadsheet.CreateNewAsync(target, options, cancel);
        var styles = AddStyles(book);
        foreach (var sheet in sheets)
        {
            await book.StartWorksheetAsync(sheet.Name, OptionsOf(sheet), cancel);
            var cells = new List<Cell>();
            var rowCount = Math.Max(sheet.Lines.Count, sheet.TableRows + 1);
            for (var row = 0; row < rowCount; row++)
            {
                cells.Clear();
                foreach (var entry in EntriesOf(sheet, row))
                {
                    var (plain, input) = styles[(int)entry.Look];
                    cells.Add(CellOf(entry, sheet, entry.IsInput ? input : plain));
                }

                await book.AddRowAsync(cells, cancel);
            }
        }

        await book.FinishAsync(cancel);
    }

    // Indexed by Look.
    private static List<(StyleId Plain, StyleId Input)> AddStyles(Spreadsheet book)
    {
        var styles = new List<(StyleId Plain, StyleId Input)>();
        foreach (var look in Enum.GetValues<Look>())
        {
            var plain = book.AddStyle(StyleOf(look, isInput: false));
            var input = book.AddStyle(StyleOf(look, isInput: true));
            styles.Add((plain, input));
        }

        return styles;
    }

    private static IEnumerable<Entry> EntriesOf(Sheet sheet, int row)
    {
        var line = row < sheet.Lines.Count ? sheet.Lines[row] : [];
        if (row > sheet.TableRows || sheet.Columns.Count == 0)
        {
            return line;
        }

        var blanks = Enumerable.Repeat<Entry>(default, sheet.LineWidths.Count - line.Length);
        var tableRow = sheet.Columns.Select(column =>
            row == 0 ? new Entry(Look.Header, column.Header) : column.EntryAt(row - 1)
        );
        return line.Concat(blanks).Concat(tableRow);
    }

    private static Cell CellOf(Entry entry, Sheet sheet, StyleId style)
    {
        var isNumber = double.IsFinite(entry.Number);
        if (entry.Formula is not null)
        {
            // A reference to the cell's own sheet needs no sheet name.
            var formula = new Formula(entry.Formula.Replace(sheet.Prefix, "", StringComparison.Ordinal));
            return isNumber ? new Cell(formula, entry.Number, style) : new Cell(formula, entry.Text ?? "", style);
        }

        if (isNumber)
        {
            return new Cell(entry.Number, style);
        }

        return entry.Text is null ? new Cell((double?)null) : new Cell(Storable(entry.Text), style);
    }

    // XML has no way to write these two characters, or most control characters.
    private static string Storable(string text) =>
        Quoted.Printable(text[..Math.Min(text.Length, MaxCellLength)]).Replace('\uFFFE', ' ').Replace('\uFFFF', ' ');

    private static WorksheetOptions OptionsOf(Sheet sheet)
    {
        var startsWithHeader = sheet.Lines.Count == 0 || sheet.Lines[0] is [{ Look: Look.Header }, ..];
        var options = new WorksheetOptions { FrozenRows = startsWithHeader ? 1 : null };
        var widths = sheet.LineWidths.Concat(Enumerable.Repeat(TableColumnWidth, sheet.Columns.Count));
        foreach (var (index, width) in widths.Index())
        {
            options.Column(index + 1).Width = width;
        }

        return options;
    }

    private static Style StyleOf(Look look, bool isInput)
    {
        var format = look switch
        {
            Look.Whole => "0",
            Look.Quantity => "#,##0.00",
            Look.Fine => "#,##0.00000",
            Look.Factor => "0.000000000",
            Look.Date => "yyyy-mm-dd",
            Look.Time => "yyyy-mm-dd hh:mm",
            _ => null,
        };
        var style = new Style();
        style.Font.Bold = look is Look.Title or Look.Header or Look.Strong;
        style.Font.Size = look == Look.Title ? 15 : 11;
        if (format is not null)
        {
            style.Format = NumberFormat.Custom(format);
            style.Alignment.Horizontal = HorizontalAlignment.Right;
        }

        if (look == Look.Header)
        {
            style.Font.Color = Color.White;
            style.Fill.Color = HeaderFill;
            style.Alignment.WrapText = true;
        }
        else if (isInput)
        {
            style.Font.Color = InputBlue;
        }

        return style;
    }
}
