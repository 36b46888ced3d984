using System.Text;
using System.Text.Unicode;
using Ostwald.Tables.Files;

namespace Ostwald.Tables.Cells;

/// <summary>A cell as a name, in which case, spacing and a unit in brackets do not matter.</summary>
public sealed class Header(byte[] bytes, ReaderVersion reader)
{
    private const char ByteOrderMark = '\uFEFF';

    // A file does not say which code page it has, so a name matches if it does in any of these.
    private static readonly int[] CodePages = [1252, 1250, 1251, 1253, 1254, 1257, 850, 932, 936];
    private static readonly int[] MoreCodePages = [.. CodePages, 949, 950, 852, 866, 874, 1255, 1256];

    private string[]? keys;
    private bool? isTime;

    public static Header Blank { get; } = new([], ReaderVersion.First);

    public ReadOnlySpan<byte> Bytes => bytes;

    public string Text => field ??= Decode(bytes);

    /// <summary>What stands in brackets at the end, as in <c>N2O [ppm]</c>, or all of a unit row's cell.</summary>
    public string? Unit => SplitUnit(Text).Unit;

    public string Key => field ??= KeyOf(SplitUnit(Text).Name);

    public ReaderVersion Reader => reader;

    /// <summary>Whether it could be a timestamp, before the file's conventions are known.</summary>
    public bool IsTime => isTime ??= TimeCell.LooksLikeOne(bytes, reader);

    /// <summary>Whether it is a time of day alone.</summary>
    public bool IsClock => TimeCell.IsClockOnly(bytes, reader);

    public bool IsNumber => NumberCell.Read(bytes, null, out _) != NumberKind.Text;

    public static string Decode(ReadOnlySpan<byte> cell)
    {
        var encoding = Utf8.IsValid(cell) ? Encoding.UTF8 : EncodingOf(CodePages[0]);
        return encoding
            .GetString(cell)
            .Replace("\"\"", "\"", StringComparison.Ordinal)
            .TrimStart(NumberCell.ExactMark, ByteOrderMark)
            .Trim();
    }

    /// <summary>A name as it is compared: its letters in lower case, its digits and its percent signs.</summary>
    public static string KeyOf(string name)
    {
        var key = new StringBuilder(name.Length);
        foreach (var c in name.Replace('₂', '2').Replace('₃', '3'))
        {
            if (char.IsLetterOrDigit(c) || c == '%')
            {
                key.Append(char.ToLowerInvariant(c));
            }
        }

        return key.ToString();
    }

    /// <summary>Its text in every code page that it might be in.</summary>
    public IEnumerable<string> Spellings()
    {
        var pages = reader.ReadsMoreForms ? MoreCodePages : CodePages;
        return Utf8.IsValid(bytes) ? [Text] : pages.Select(page => EncodingOf(page).GetString(bytes));
    }

    public bool Is(string name)
    {
        if (Text == name)
        {
            return true;
        }

        var key = KeyOf(name);
        if (key.Length == 0)
        {
            return false;
        }

        keys ??= Keys();
        return keys.Contains(key);
    }

    internal static Encoding EncodingOf(int codePage) => CodePagesEncodingProvider.Instance.GetEncoding(codePage)!;

    private static (string Name, string? Unit) SplitUnit(string text)
    {
        var open = text is [.., ']' or ')'] ? text.LastIndexOfAny(['[', '(']) : -1;
        return open < 0 ? (text, null) : (text[..open], text[(open + 1)..^1].Trim());
    }

    /// <summary>The keys with and without the unit, in every code page that the cell might be in.</summary>
    private string[] Keys()
    {
        return [.. Spellings().SelectMany(text => new[] { KeyOf(text), KeyOf(SplitUnit(text).Name) })];
    }
}
