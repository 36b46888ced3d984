namespace Ostwald.Tables.Rows;

/// <summary>Where a quoted cell starts and ends, and what it holds.</summary>
internal static class Quotes
{
    public const byte Mark = (byte)'"';

    /// <summary>A quote opens a cell only at its start, spaces aside. Elsewhere it is an ordinary character.</summary>
    public static bool OpensCell(ReadOnlySpan<byte> text, int quote, byte separator)
    {
        var before = text[..quote].TrimEnd((byte)' ');
        return before.IsEmpty || before[^1] == separator || before[^1] is (byte)'\n' or (byte)'\r';
    }

    /// <summary>The position after the quote that closes the one at <paramref name="open"/>, or -1.</summary>
    public static int EndOfQuoted(ReadOnlySpan<byte> text, int open)
    {
        var at = open + 1;
        while (true)
        {
            var distance = text[at..].IndexOf(Mark);
            if (distance < 0)
            {
                return -1;
            }

            at += distance + 1;
            var isDoubled = at < text.Length && text[at] == Mark;
            if (!isDoubled)
            {
                return at;
            }

            at++;
        }
    }

    /// <summary>A cell without its padding and quotes. Spreadsheets write ="…" to keep a value as text.</summary>
    public static ReadOnlySpan<byte> Unwrap(ReadOnlySpan<byte> cell) =>
        cell.Trim(" \t\0\u001a"u8) switch
        {
            [Mark, .. var inner, Mark] => inner.Trim(" \t"u8),
            [(byte)'=', Mark, .. var inner, Mark] => inner,
            var bare => bare,
        };
}
