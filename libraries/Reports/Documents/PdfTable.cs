using PdfSharp.Drawing;

namespace Ostwald.Reports.Documents;

/// <summary>A table as wide as the page, whose header is repeated on each page that it reaches.</summary>
internal sealed class PdfTable
{
    private const double Padding = 3;
    private const double Inset = 4.5;
    private const double WidestWord = 110;

    private readonly (XFont Plain, XFont Bold) fonts = (DejaVu.Font(7), DejaVu.Font(7, bold: true));
    private readonly PdfPages pages;
    private readonly Table table;
    private readonly double[] widths;

    private PdfTable(PdfPages pages, Table table)
    {
        (this.pages, this.table) = (pages, table);
        var needs = table.Headers.Select((_, column) => Needs(column)).ToList();

        // Each column gets its longest word. What is left goes first to the columns that need least to stop wrapping.
        widths = [.. needs.Select(need => need.Least)];
        foreach (
            var (rank, column) in Enumerable
                .Range(0, widths.Length)
                .OrderBy(column => needs[column].Most - needs[column].Least)
                .Index()
        )
        {
            widths[column] += Math.Clamp(
                (PdfPages.Width - widths.Sum()) / (widths.Length - rank),
                0,
                needs[column].Most - needs[column].Least
            );
        }

        var scale = PdfPages.Width / widths.Sum();
        widths = Array.ConvertAll(widths, width => width * scale);
    }

    public static void Draw(PdfPages pages, Table table)
    {
        var drawn = new PdfTable(pages, table);
        pages.Need(50);
        drawn.Header();
        foreach (var row in table.Rows)
        {
            drawn.Row(row, isHeader: false);
        }
    }

    private (double Least, double Most) Needs(int column)
    {
        var cells = table
            .Rows.Select(row => (Text: row[column], Font: fonts.Plain))
            .Append((Text: table.Title(column), Font: fonts.Bold))
            .Distinct()
            .ToList();
        var word = Math.Min(
            WidestWord,
            cells.Max(cell => cell.Text.Split(' ').Max(part => pages.WidthOf(part, cell.Font)))
        );

        // A header may wrap, so that a column of short numbers stays narrow.
        var whole = cells.Max(cell => pages.WidthOf(cell.Text, cell.Font) * (cell.Font == fonts.Bold ? 0.65 : 1));
        return (word + (2 * Inset) + 1, Math.Max(word, whole) + (2 * Inset) + 1);
    }

    private void Header() => Row([.. table.Headers.Select((_, column) => table.Title(column))], isHeader: true);

    private void Row(string[] cells, bool isHeader)
    {
        var font = isHeader ? fonts.Bold : fonts.Plain;
        var lines = cells.Select((cell, column) => pages.Wrap(cell, font, widths[column] - (2 * Inset))).ToList();
        var (count, leading) = (lines.Max(cell => cell.Count), PdfPages.Leading(font));
        if (isHeader)
        {
            pages.Fill(Palette.Tint, 0, pages.Y, PdfPages.Width, (count * leading) + (2 * Padding));
        }
        else if (pages.Need(Math.Min(count, 20) * leading))
        {
            Header();
        }

        pages.Y += Padding;
        for (var line = 0; line < count; line++, pages.Y += leading)
        {
            pages.Need(0);
            foreach (var (column, cell) in lines.Index().Where(cell => line < cell.Item.Count))
            {
                var (x, anchor) = table.IsNumeric(column)
                    ? (widths[..(column + 1)].Sum() - Inset, Anchor.End)
                    : (widths[..column].Sum() + Inset, Anchor.Start);
                pages.Text(cell[line], font, Palette.Ink, x, pages.Y + font.Size, anchor);
            }
        }

        pages.Y += Padding - 1;
        pages.Fill(Palette.Rule, 0, pages.Y, PdfPages.Width, 0.5);
    }
}
