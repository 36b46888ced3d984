namespace Ostwald.Reports.Documents;

/// <summary>The style sheet of a report's page.</summary>
internal static class HtmlStyles
{
    private static readonly string BodyText = $"font: 15px/1.45 system-ui, sans-serif; color: #{Palette.Ink:x6}";
    private static readonly string CellBorder = $"1px solid #{Palette.Rule:x6}";

    public static readonly string Css = $$"""
        body { max-width: 60rem; margin: 2rem auto; padding: 0 1rem; {{BodyText}}; overflow-wrap: break-word; }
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
        th, td { padding: .3rem .5rem; text-align: left; vertical-align: top; border-bottom: {{CellBorder}}; }
        th { background: #{{Palette.Tint:x6}}; }
        .number { text-align: right; font-variant-numeric: tabular-nums; }
        td.number { white-space: nowrap; }
        figure { margin: 1rem 0; break-inside: avoid; }
        figcaption { font-weight: 600; }
        """;
}
