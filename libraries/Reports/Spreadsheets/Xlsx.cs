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

    public static async Task WriteAsync(Stream target, IEnumerable<Sheet> sheets, CancellationToken cancel)
    {
        await using var book = await Spreadsheet.CreateNewAsync(
            target,
            new SpreadCheetahOptions { CompressionLevel = SpreadCheetahCompressionLevel.Optimal },
            cancel
        );
        var styles = Enum.GetValues<Look>()
            .Select(look =>
                (
                    Plain: book.AddStyle(StyleOf(look, isInput: false)),
                    Input: book.AddStyle(StyleOf(look, isInput: true))
                )
            )
            .ToArray();
        foreach (var sheet in sheets)
        {
            await book.StartWorksheetAsync(sheet.Name, OptionsOf(sheet), cancel);
            var cells = new List<Cell>();
            for (var row = 0; row < Math.Max(sheet.Lines.Count, sheet.TableRows + 1); row++)
            {
                cells.Clear();
                cells.AddRange(
                    EntriesOf(sheet, row)
                        .Select(entry =>
                            CellOf(
                                entry,
                                sheet,
                                entry.IsInput ? styles[(int)entry.Look].Input : styles[(int)entry.Look].Plain
                            )
                        )
                );
                await book.AddRowAsync(cells, cancel);
            }
        }

        await book.FinishAsync(cancel);
    }

    private static IEnumerable<Entry> EntriesOf(Sheet sheet, int row)
    {
        var line = row < sheet.Lines.Count ? sheet.Lines[row] : [];
        return row > sheet.TableRows || sheet.Columns.Count == 0
            ? line
            : line.Concat(Enumerable.Repeat<Entry>(default, sheet.LineWidths.Count - line.Length))
                .Concat(
                    sheet.Columns.Select(column =>
                        row == 0 ? new Entry(Look.Header, column.Header) : column.EntryAt(row - 1)
                    )
                );
    }

    private static Cell CellOf(Entry entry, Sheet sheet, StyleId style) =>
        (entry.Formula?.Replace(sheet.Prefix, "", StringComparison.Ordinal), double.IsFinite(entry.Number)) switch
        {
            ({ } formula, true) => new Cell(new Formula(formula), entry.Number, style),
            ({ } formula, false) => new Cell(new Formula(formula), entry.Text ?? "", style),
            (null, true) => new Cell(entry.Number, style),
            _ => entry.Text is { } text ? new Cell(Storable(text), style) : new Cell((double?)null),
        };

    // XML has no way to write these two characters, or most control characters.
    private static string Storable(string text) =>
        Quoted.Printable(text[..Math.Min(text.Length, MaxCellLength)]).Replace('\uFFFE', ' ').Replace('\uFFFF', ' ');

    private static WorksheetOptions OptionsOf(Sheet sheet)
    {
        var options = new WorksheetOptions
        {
            FrozenRows = sheet.Lines is [] or [[{ Look: Look.Header }, ..], ..] ? 1 : null,
        };
        foreach (var (index, width) in sheet.LineWidths.Concat(sheet.Columns.Select(_ => 17.0)).Index())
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
        var style = new Style { Format = format is null ? null : NumberFormat.Custom(format) };
        (style.Font.Bold, style.Font.Size) = (
            look is Look.Title or Look.Header or Look.Strong,
            look == Look.Title ? 15 : 11
        );
        style.Font.Color =
            look == Look.Header ? Color.White
            : isInput ? Color.FromArgb(0x1d, 0x4e, 0xd8)
            : null;
        style.Fill.Color = look == Look.Header ? Color.FromArgb(0x16, 0x3a, 0x4f) : null;
        (style.Alignment.WrapText, style.Alignment.Horizontal) = (
            look == Look.Header,
            format is null ? HorizontalAlignment.None : HorizontalAlignment.Right
        );
        return style;
    }
}
