using Ostwald.Contracts.Refusals;
using PdfSharp;
using PdfSharp.Drawing;
using PdfSharp.Pdf;

namespace Ostwald.Reports.Documents;

/// <summary>A4 pages, filled from top to bottom. Lengths are in points, and x counts from the left margin.</summary>
internal sealed class PdfPages(PdfDocument pdf) : IDisposable
{
    public const double Width = Drawing.Width;
    public const double Bottom = 790;
    private const double Margin = 42.5;

    private XGraphics? page;

    /// <summary>The current page. A new one is added only when something is measured or drawn on it.</summary>
    public XGraphics Graphics => page ??= Open(pdf.AddPage());

    public double Y { get; set; } = Margin;

    public static XColor Colour(int rgb) => XColor.FromArgb(rgb >> 16, (rgb >> 8) & 0xff, rgb & 0xff);

    public static double Leading(XFont font) => font.Size * 1.35;

    /// <summary>Turns the page unless this much still fits, and says whether it did.</summary>
    public bool MakeRoom(double height)
    {
        if (Y + height <= Bottom || Y == Margin)
        {
            return false;
        }

        ClosePage();
        Y = Margin;
        return true;
    }

    public void Revisit(int index)
    {
        ClosePage();
        page = Open(pdf.Pages[index]);
    }

    public double WidthOf(string text, XFont font) => Graphics.MeasureString(Quoted.Printable(text), font).Width;

    public void Text(string text, XFont font, int rgb, double x, double baseline, Anchor anchor = Anchor.Start)
    {
        var left = anchor switch
        {
            Anchor.Start => x,
            Anchor.Middle => x - (WidthOf(text, font) / 2),
            _ => x - WidthOf(text, font),
        };
        Graphics.DrawString(Quoted.Printable(text), font, new XSolidBrush(Colour(rgb)), left, baseline);
    }

    public void Fill(int rgb, double x, double y, double width, double height) =>
        Graphics.DrawRectangle(new XSolidBrush(Colour(rgb)), x, y, width, height);

    /// <summary>Writes text across the full width, turning the page as needed.</summary>
    public void Flow(string text, XFont font, int rgb)
    {
        foreach (var line in Wrap(text, font, Width))
        {
            MakeRoom(Leading(font));
            Text(line, font, rgb, 0, Y + font.Size);
            Y += Leading(font);
        }
    }

    /// <summary>Breaks at spaces, and within a word that is wider than the line.</summary>
    public List<string> Wrap(string text, XFont font, double width)
    {
        List<string> lines = [""];
        foreach (var word in Quoted.Printable(text).Split(' ', StringSplitOptions.RemoveEmptyEntries))
        {
            var space = lines[^1].Length == 0 ? "" : " ";
            var parts = WidthOf(word, font) <= width ? [word] : word.EnumerateRunes().Select(letter => $"{letter}");
            foreach (var part in parts)
            {
                if (lines[^1].Length > 0 && WidthOf(lines[^1] + space + part, font) > width)
                {
                    lines.Add(part);
                }
                else
                {
                    lines[^1] += space + part;
                }

                space = "";
            }
        }

        return lines;
    }

    public void Dispose() => ClosePage();

    private void ClosePage()
    {
        page?.Dispose();
        page = null;
    }

    private static XGraphics Open(PdfPage sheet)
    {
        if (sheet.Contents.Elements.Count == 0)
        {
            sheet.Size = PageSize.A4;
        }

        var graphics = XGraphics.FromPdfPage(sheet);
        graphics.TranslateTransform(Margin, 0);
        return graphics;
    }
}
