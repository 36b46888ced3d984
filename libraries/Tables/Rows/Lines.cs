using Ostwald.Contracts.Refusals;
using Ostwald.Tables.Files;

namespace Ostwald.Tables.Rows;

/// <summary>Lines of delimited text, which may end in LF, CR or CRLF.</summary>
internal static class Lines
{
    public static long Count(ReadOnlySpan<byte> text)
    {
        var loneReturns = text.Contains((byte)'\r') ? text.Count((byte)'\r') - text.Count("\r\n"u8) : 0;
        return text.Count((byte)'\n') + loneReturns;
    }

    /// <summary>The position after the last line break, or 0.</summary>
    public static int StartOfLast(ReadOnlySpan<byte> text) => text.LastIndexOfAny((byte)'\n', (byte)'\r') + 1;

    /// <summary>Where the last complete row ends. A final CR waits for the LF that may follow it.</summary>
    public static int EndOfWholeRows(ReadOnlySpan<byte> text, byte separator)
    {
        if (text[^1] == '\r')
        {
            text = text[..^1];
        }

        var end = StartOfLast(text);
        var at = 0;
        while (true)
        {
            var distance = text[at..end].IndexOf(Quotes.Mark);
            if (distance < 0)
            {
                return end;
            }

            var quote = at + distance;
            at = Quotes.OpensCell(text, quote, separator) ? Quotes.EndOfQuoted(text[..end], quote) : quote + 1;
            if (at < 0)
            {
                // This cell is still open, so look before it. The space keeps a CR there from counting as final.
                return quote == 0 ? 0 : EndOfWholeRows([.. text[..quote], (byte)' '], separator);
            }
        }
    }

    public static TooLargeException TooLong(string file, long line) =>
        new(
            $"A line may have at most {FileLimits.MaxLineBytes >> 10} KiB and {FileLimits.MaxColumns:N0} columns. "
                + "Is a quote left open?",
            new Place(file, line)
        );
}
