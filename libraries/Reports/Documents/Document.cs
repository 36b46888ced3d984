namespace Ostwald.Reports.Documents;

/// <summary>
/// A report's content, from which both the page and the PDF are made. <see cref="Provisional"/> says why its figures
/// may still change.
/// </summary>
public sealed record Document(string Title, string Subtitle, string? Provisional, IReadOnlyList<Block> Blocks);

public abstract record Block;

internal sealed record Heading(string Text, bool IsChapter = false) : Block;

internal sealed record Paragraph(string Text) : Block;

internal sealed record KeyFigures(params (string Label, string Value)[] Figures) : Block;

/// <summary>A header that starts with '>' is a column of numbers.</summary>
internal sealed record Table(string[] Headers, IReadOnlyList<string[]> Rows) : Block
{
    public IEnumerable<string> Titles => Headers.Select((_, column) => Title(column));

    /// <summary>Without rows, a paragraph that says <paramref name="ifNone"/> takes the table's place.</summary>
    public static Block Of(string[] headers, IEnumerable<string[]> rows, string ifNone)
    {
        var list = rows.ToList();
        return list.Count > 0 ? new Table(headers, list) : new Paragraph(ifNone);
    }

    public bool IsNumeric(int column) => Headers[column].StartsWith('>');

    public string Title(int column) => Headers[column].TrimStart('>');
}

/// <summary>Shapes in a box of <see cref="Width"/> by <see cref="Height"/>, with y downwards.</summary>
internal sealed record Drawing(string Title, IReadOnlyList<Shape> Shapes) : Block
{
    public const double Width = 510;
    public const double Height = 150;
    public const double TextSize = 7;
}

internal abstract record Shape(int Rgb);

internal sealed record Stroke(int Rgb, IReadOnlyList<(double X, double Y)> Points) : Shape(Rgb);

internal sealed record Box(int Rgb, double X, double Y, double Width, double Height) : Shape(Rgb);

internal sealed record Label(string Text, double X, double Y, Anchor Anchor) : Shape(Palette.Muted);

internal enum Anchor
{
    Start,
    Middle,
    End,
}

internal static class Palette
{
    public const int Ink = 0x1b2630;
    public const int Muted = 0x55636e;
    public const int Brand = 0x163a4f;
    public const int Rule = 0xd9e0e5;
    public const int Tint = 0xf0f4f7;
    public const int Data = 0x1f6f9f;
    public const int Alarm = 0xb42318;
    public const int AlarmTint = 0xf7c9c4;
    public const int CautionTint = 0xfbe3a8;
}
