using System.Text;
using System.Text.Unicode;

namespace Ostwald.Tables.Cells;

/// <summary>A cell as a name, in which case, spacing and a unit in brackets do not matter.</summary>
public sealed class Header(byte[] bytes)
{
    // A file does not say which code page it has, so a name matches if it does in any of these.
    private static readonly int[] CodePages = [1252, 1250, 1251, 1253, 1254, 1257, 850, 932, 936];

    private string[]? keys;

    public static Header Blank { get; } = new([]);

    public ReadOnlySpan<byte> Bytes => bytes;

    public string Text => field ??= Decode(bytes);

    /// <summary>What stands in brackets at the end, as in <c>N2O [ppm]</c>, or all of a unit row's cell.</summary>
    public string? Unit => SplitUnit(Text).Unit;

    public string Key => field ??= KeyOf(SplitUnit(Text).Name);

    public static string Decode(ReadOnlySpan<byte> cell) =>
        (Utf8.IsValid(cell) ? Encoding.UTF8 : CodePagesEncodingProvider.Instance.GetEncoding(CodePages[0])!)
            .GetString(cell)
            .Replace("\"\"", "\"", StringComparison.Ordinal)
            .TrimStart(NumberCell.ExactMark, '\uFEFF')
            .Trim();

    public static string KeyOf(string name)
    {
        var key = new StringBuilder(name.Length);
        foreach (var c in name.Replace('₂', '2').Replace('₃', '3'))
        {
            key.Append(char.ToLowerInvariant(c), char.IsLetterOrDigit(c) || c == '%' ? 1 : 0);
        }

        return key.ToString();
    }

    public bool Is(string name) =>
        Text == name || (KeyOf(name) is { Length: > 0 } key && (keys ??= Keys()).Contains(key));

    private string[] Keys() =>
        [
            .. (
                Utf8.IsValid(bytes)
                    ? [Text]
                    : CodePages.Select(page => CodePagesEncodingProvider.Instance.GetEncoding(page)!.GetString(bytes))
            ).SelectMany(text => new[] { KeyOf(text), KeyOf(SplitUnit(text).Name) }),
        ];

    private static (string Name, string? Unit) SplitUnit(string text) =>
        text is [.., ']' or ')'] && text.LastIndexOfAny(['[', '(']) is >= 0 and var open
            ? (text[..open], text[(open + 1)..^1].Trim())
            : (text, null);
}
