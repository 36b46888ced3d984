using PdfSharp.Drawing;
using PdfSharp.Pdf;

namespace Ostwald.Reports.Documents;

public static class Pdf
{
    private const double Gap = 8;

    // PDFsharp keeps its fonts in static caches.
    private static readonly Lock OneAtATime = new();

    public static byte[] Of(Document document)
    {
        lock (OneAtATime)
        {
            DejaVu.Install();
            using var pdf = new PdfDocument
            {
                Info = { Title = document.Title, Creator = "Ostwald" },
                Language = "en",
                Options = { CompressContentStreams = true },
            };
            using (var pages = new PdfPages(pdf))
            {
                Title(pages, document);
                foreach (var (index, block) in document.Blocks.Index())
                {
                    Draw(pages, block, document.Blocks.ElementAtOrDefault(index + 1));
                    pages.Y += block is Heading ? Gap / 2 : Gap;
                }

                Footers(pages, document, pdf.PageCount);
            }

            using var bytes = new MemoryStream();
            pdf.Save(bytes);
            return bytes.ToArray();
        }
    }

    private static void Title(PdfPages pages, Document document)
    {
        pages.Flow(document.Title, DejaVu.Font(14, bold: true), Palette.Brand);
        pages.Flow(document.Subtitle, DejaVu.Font(8.5), Palette.Muted);
        pages.Y += Gap;
        if (document.Provisional is { } why)
        {
            pages.Flow($"PROVISIONAL. {why}", DejaVu.Font(10, bold: true), Palette.Alarm);
            pages.Y += Gap;
        }
    }

    // A page that is passed on alone must still say that it is provisional.
    private static void Footers(PdfPages pages, Document document, int count)
    {
        const double Baseline = PdfPages.Bottom + 28;
        var font = DejaVu.Font(7);
        for (var index = 0; index < count; index++)
        {
            pages.Revisit(index);
            pages.Text(pages.Wrap(document.Title, font, 360)[0], font, Palette.Muted, 0, Baseline);
            pages.Text(
                document.Provisional is null ? "" : "PROVISIONAL",
                DejaVu.Font(7, bold: true),
                Palette.Alarm,
                375,
                Baseline
            );
            pages.Text($"Page {index + 1} of {count}", font, Palette.Muted, PdfPages.Width, Baseline, Anchor.End);
        }
    }

    private static void Draw(PdfPages pages, Block block, Block? next)
    {
        switch (block)
        {
            case Heading(var text, var isChapter):
                pages.Y += isChapter ? Gap : Gap / 2;
                pages.Need(
                    next is Drawing ? Drawing.Height + 50
                    : isChapter ? 120
                    : 75
                );
                pages.Flow(text, DejaVu.Font(isChapter ? 12 : 10, bold: true), Palette.Brand);
                if (isChapter)
                {
                    pages.Fill(Palette.Brand, 0, pages.Y, PdfPages.Width, 1);
                    pages.Y += Gap / 2;
                }

                break;
            case Paragraph(var text):
                pages.Flow(text, DejaVu.Font(8.5), Palette.Ink);
                break;
            case KeyFigures(var figures):
                Tiles(pages, figures);
                break;
            case Table table:
                PdfTable.Draw(pages, table);
                break;
            case Drawing drawing:
                Chart(pages, drawing);
                break;
        }
    }

    private static void Tiles(PdfPages pages, (string Label, string Value)[] figures)
    {
        const double Height = 42;
        var width = (PdfPages.Width + Gap) / figures.Length;
        pages.Need(Height);
        foreach (var (index, (label, value)) in figures.Index())
        {
            pages.Fill(Palette.Tint, index * width, pages.Y, width - Gap, Height);
            pages.Text(label, DejaVu.Font(7), Palette.Muted, (index * width) + Gap, pages.Y + 14);
            pages.Text(value, DejaVu.Font(13, bold: true), Palette.Ink, (index * width) + Gap, pages.Y + 32);
        }

        pages.Y += Height;
    }

    private static void Chart(PdfPages pages, Drawing drawing)
    {
        pages.Need(Drawing.Height + 15);
        pages.Flow(drawing.Title, DejaVu.Font(8, bold: true), Palette.Ink);
        foreach (var shape in drawing.Shapes)
        {
            switch (shape)
            {
                case Stroke stroke:
                    pages.Graphics.DrawLines(
                        new XPen(PdfPages.Colour(shape.Rgb), 0.5) { LineJoin = XLineJoin.Round },
                        [.. stroke.Points.Select(point => new XPoint(point.X, pages.Y + point.Y))]
                    );
                    break;
                case Box box:
                    pages.Fill(shape.Rgb, box.X, pages.Y + box.Y, box.Width, box.Height);
                    break;
                case Label label:
                    pages.Text(
                        label.Text,
                        DejaVu.Font(Drawing.TextSize),
                        shape.Rgb,
                        label.X,
                        pages.Y + label.Y,
                        label.Anchor
                    );
                    break;
            }
        }

        pages.Y += Drawing.Height;
    }
}
