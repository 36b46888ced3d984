using System.Net;
using Ostwald.Contracts.Refusals;

namespace Ostwald.Reports.Documents;

/// <summary>One page that runs no script and fetches nothing, so that it reads the same from an archive.</summary>
public static class Html
{
    public static string Of(Document document) =>
        $"""
            <!doctype html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
            <title>{Text(document.Title)}</title>
            <style>{HtmlStyles.Css}</style>
            </head>
            <body>
            <header>{Header(document)}</header>
            <main>
            {string.Join('\n', document.Blocks.Select(Markup))}
            </main>
            </body>
            </html>

            """;

    private static string Text(string text) => WebUtility.HtmlEncode(Quoted.Printable(text));

    private static string Header(Document document)
    {
        var header = $"<h1>{Text(document.Title)}</h1><p>{Text(document.Subtitle)}</p>";
        return document.Provisional is null
            ? header
            : $"""{header}<p class="provisional">PROVISIONAL. {Text(document.Provisional)}</p>""";
    }

    private static string Markup(Block block) =>
        block switch
        {
            Heading { IsChapter: true } chapter => $"<h2>{Text(chapter.Text)}</h2>",
            Heading heading => $"<h3>{Text(heading.Text)}</h3>",
            Paragraph paragraph => $"<p>{Text(paragraph.Text)}</p>",
            KeyFigures key => $"<dl>{string.Concat(key.Figures.Select(Tile))}</dl>",
            Table table => TableMarkup(table),
            Drawing drawing => Figure(drawing),
            _ => throw new ArgumentOutOfRangeException(nameof(block)),
        };

    private static string Tile((string Label, string Value) figure) =>
        $"<div><dt>{Text(figure.Label)}</dt><dd>{Text(figure.Value)}</dd></div>";

    private static string TableMarkup(Table table)
    {
        var head = Row(table, "th", table.Titles);
        var body = string.Concat(table.Rows.Select(row => Row(table, "td", row)));
        return $"""<div class="table" tabindex="0"><table><thead>{head}</thead><tbody>{body}</tbody></table></div>""";
    }

    private static string Row(Table table, string tag, IEnumerable<string> cells)
    {
        string Cell(string text, int column)
        {
            var attributes = table.IsNumeric(column) ? " class=\"number\"" : "";
            return $"<{tag}{attributes}>{Text(text)}</{tag}>";
        }

        return $"<tr>{string.Concat(cells.Select(Cell))}</tr>\n";
    }

    private static string Figure(Drawing drawing)
    {
        var title = Text(drawing.Title);
        var shapes = string.Concat(drawing.Shapes.Select(Svg));
        return $"<figure><figcaption>{title}</figcaption>"
            + $"""<svg role="img" aria-label="{title}" viewBox="0 0 {Drawing.Width} {Drawing.Height}" """
            + $"""font-size="{Drawing.TextSize}" stroke-width="0.5" stroke-linejoin="round">{shapes}</svg></figure>""";
    }

    private static string Svg(Shape shape) =>
        shape switch
        {
            Stroke stroke => SvgPolyline(stroke),
            Box box => SvgRect(box),
            Label label => SvgText(label),
            _ => throw new ArgumentOutOfRangeException(nameof(shape)),
        };

    private static string SvgPolyline(Stroke stroke)
    {
        var points = string.Join(' ', stroke.Points.Select(point => $"{point.X:0.##},{point.Y:0.#}"));
        return $"""<polyline fill="none" stroke="#{stroke.Rgb:x6}" points="{points}"/>""";
    }

    private static string SvgRect(Box box) =>
        $"""<rect fill="#{box.Rgb:x6}" x="{box.X:0.##}" y="{box.Y:0.#}" """
        + $"""width="{box.Width:0.##}" height="{box.Height:0.#}"/>""";

    private static string SvgText(Label label)
    {
        var anchor = label.Anchor.ToString().ToLowerInvariant();
        return $"""<text fill="#{label.Rgb:x6}" x="{label.X:0.#}" y="{label.Y:0.#}" text-anchor="{anchor}">"""
            + $"{Text(label.Text)}</text>";
    }
}
