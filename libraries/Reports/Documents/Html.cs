using System.Net;
using Ostwald.Contracts.Refusals;

namespace Ostwald.Reports.Documents;

/// <summary>One page that runs no script and fetches nothing, so that it reads the same from an archive.</summary>
public static class Html
{
    private static readonly string Styles = $$"""
        body { max-width: 60rem; margin: 2rem auto; padding: 0 1rem; font: 15px/1.45 system-ui, sans-serif; color: #{{Palette.Ink:x6}}; overflow-wrap: break-word; }
        h1, h2, h3 { color: #{{Palette.Brand:x6}}; line-height: 1.2; break-after: avoid; }
        h2 { margin-top: 2.5rem; padding-bottom: .3rem; border-bottom: 2px solid; }
        h3 { margin: 1.8rem 0 .5rem; }
        header p, dt { color: #{{Palette.Muted:x6}}; }
        header .provisional { padding: .6rem .9rem; color: #{{Palette.Alarm:x6}}; border: 2px solid; font-weight: 600; }
        dl { display: flex; flex-wrap: wrap; gap: .6rem; }
        dl div { flex: 1 1 9rem; padding: .7rem .9rem; background: #{{Palette.Tint:x6}}; }
        dt { font-size: .82rem; }
        dd { margin: 0; font-size: 1.4rem; font-weight: 600; }
        .table { overflow-x: auto; margin: .6rem 0; }
        table { width: 100%; border-collapse: collapse; font-size: .86rem; }
        th, td { padding: .3rem .5rem; text-align: left; vertical-align: top; border-bottom: 1px solid #{{Palette.Rule:x6}}; }
        th { background: #{{Palette.Tint:x6}}; }
        .number { text-align: right; font-variant-numeric: tabular-nums; }
        td.number { white-space: nowrap; }
        figure { margin: 1rem 0; break-inside: avoid; }
        figcaption { font-weight: 600; }
        """;

    public static string Of(Document document) =>
        $"""
            <!doctype html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
            <title>{Text(document.Title)}</title>
            <style>{Styles}</style>
            </head>
            <body>
            <header><h1>{Text(document.Title)}</h1><p>{Text(document.Subtitle)}</p>{(
                document.Provisional is { } why ? $"<p class=\"provisional\">PROVISIONAL. {Text(why)}</p>" : ""
            )}</header>
            <main>
            {string.Join('\n', document.Blocks.Select(Markup))}
            </main>
            </body>
            </html>

            """;

    private static string Text(string text) => WebUtility.HtmlEncode(Quoted.Printable(text));

    private static string Markup(Block block) =>
        block switch
        {
            Heading(var text, true) => $"<h2>{Text(text)}</h2>",
            Heading(var text, false) => $"<h3>{Text(text)}</h3>",
            Paragraph(var text) => $"<p>{Text(text)}</p>",
            KeyFigures(var figures) =>
                $"<dl>{string.Concat(figures.Select(figure => $"<div><dt>{Text(figure.Label)}</dt><dd>{Text(figure.Value)}</dd></div>"))}</dl>",
            Table table =>
                $"<div class=\"table\" tabindex=\"0\"><table><thead>{Row(table, "th", table.Headers.Select((_, column) => table.Title(column)))}</thead><tbody>{string.Concat(table.Rows.Select(row => Row(table, "td", row)))}</tbody></table></div>",
            Drawing(var title, var shapes) =>
                $"<figure><figcaption>{Text(title)}</figcaption><svg role=\"img\" aria-label=\"{Text(title)}\" viewBox=\"0 0 {Drawing.Width} {Drawing.Height}\" font-size=\"{Drawing.TextSize}\" stroke-width=\"0.5\" stroke-linejoin=\"round\">{string.Concat(shapes.Select(Svg))}</svg></figure>",
            _ => throw new ArgumentOutOfRangeException(nameof(block)),
        };

    private static string Row(Table table, string tag, IEnumerable<string> cells) =>
        $"<tr>{string.Concat(cells.Select((cell, column) => $"<{tag}{(table.IsNumeric(column) ? " class=\"number\"" : "")}>{Text(cell)}</{tag}>"))}</tr>\n";

    private static string Svg(Shape shape) =>
        shape switch
        {
            Stroke stroke =>
                $"<polyline fill=\"none\" stroke=\"#{shape.Rgb:x6}\" points=\"{string.Join(' ', stroke.Points.Select(point => $"{point.X:0.##},{point.Y:0.#}"))}\"/>",
            Box box =>
                $"<rect fill=\"#{shape.Rgb:x6}\" x=\"{box.X:0.##}\" y=\"{box.Y:0.#}\" width=\"{box.Width:0.##}\" height=\"{box.Height:0.#}\"/>",
            Label label =>
                $"<text fill=\"#{shape.Rgb:x6}\" x=\"{label.X:0.#}\" y=\"{label.Y:0.#}\" text-anchor=\"{label.Anchor.ToString().ToLowerInvariant()}\">{Text(label.Text)}</text>",
            _ => throw new ArgumentOutOfRangeException(nameof(shape)),
        };
}
