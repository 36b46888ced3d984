using System.Buffers;
using System.Text;
using System.Text.Unicode;
using Ostwald.Contracts.Refusals;
using Ostwald.Tables.Rows;

namespace Ostwald.Tables.Files;

/// <summary>Delimited text: detects its encoding and separator, and cuts it into chunks of whole rows.</summary>
internal static class TextTable
{
    private const int HeadBytes = 64 << 10;
    private const int ChunkBytes = 1 << 20;
    private const int BytesSearchedForNul = 1024;
    private const int LinesSampled = 50;

    // Another separator wins over the comma when it is on more than this share of the number of lines that have one.
    private const double ShareOfCommaLines = 0.6;

    public static Table Open(string name, Func<Stream> open, ReaderVersion reader)
    {
        var raw = Head(open);
        var wide = WideEncoding(raw);
        var openUtf8 = wide is null ? open : () => Encoding.CreateTranscodingStream(open(), wide, Encoding.UTF8);
        var head = wide is null ? raw : Head(openUtf8);
        if (IsBinary(head))
        {
            throw new BadInputException("This is not CSV, TSV or xlsx, nor a gzip or zip of them.", new Place(name));
        }

        var byteOrderMarkBytes = head is [0xEF, 0xBB, 0xBF, ..] ? 3 : 0;
        var separator = SeparatorOf(Encoding.Latin1.GetString(head.AsSpan(byteOrderMarkBytes)));
        var encodingName = wide?.WebName ?? NarrowEncodingName(head);
        var table = new Table(name, encodingName, separator, () =>
            Chunks(name, openUtf8, byteOrderMarkBytes, separator)
        );
        var mayBePadded = reader.ReadsMoreForms && separator == ',';
        return (mayBePadded ? PaddedColumns.Find(table, head.AsSpan(byteOrderMarkBytes), reader) : null) ?? table;
    }

    private static byte[] Head(Func<Stream> open)
    {
        using var content = open();
        var head = new byte[HeadBytes];
        var length = content.ReadAtLeast(head, head.Length, throwOnEndOfStream: false);
        return head[..length];
    }

    // NULs at the very end are only padding.
    private static bool IsBinary(byte[] head)
    {
        var start = head.AsSpan(0, Math.Min(head.Length, BytesSearchedForNul));
        return start.TrimEnd((byte)0).Contains((byte)0);
    }

    // The last line is left out, because the head may end inside a character.
    private static string NarrowEncodingName(byte[] head) =>
        Utf8.IsValid(head.AsSpan(0, Lines.StartOfLast(head))) ? "utf-8" : "Windows code page";

    /// <summary>UTF-16 or UTF-32, told by a byte-order mark or by the zero bytes of ASCII characters.</summary>
    private static Encoding? WideEncoding(byte[] head) =>
        head switch
        {
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: false),
            [0xFF, 0xFE, ..] or [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
            _ => null,
        };

    // Commas also turn up as decimal marks and in titles, so any other separator on most lines wins.
    private static byte SeparatorOf(string head)
    {
        var lines = head.Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries);
        if (StatedSeparator(lines.FirstOrDefault()) is { } stated)
        {
            return (byte)stated;
        }

        // The last of these lines are below any titles.
        var sample = lines.Take(2 * FileLimits.MaxHeaderLine).TakeLast(LinesSampled).Select(OutsideQuotes).ToList();
        int LinesWith(char mark) =>
            sample.Count(line => line.Trim(' ').TrimEnd('\t').Contains(mark, StringComparison.Ordinal));

        var other = ";\t|".MaxBy(LinesWith);
        return (byte)(LinesWith(other) > ShareOfCommaLines * LinesWith(',') ? other : ',');
    }

    /// <summary>Excel's first line, as in <c>sep=;</c>.</summary>
    private static char? StatedSeparator(string? firstLine)
    {
        if (firstLine?.Trim('"', ' ') is not ['s' or 'S', 'e' or 'E', 'p' or 'P', '=', var stated, ..])
        {
            return null;
        }

        return stated is < '\u007f' and not '"' ? stated : null;
    }

    private static string OutsideQuotes(string line) =>
        string.Concat(line.Split('"').Where((_, index) => index % 2 == 0));

    private static IEnumerable<Chunk> Chunks(string name, Func<Stream> open, int skippedBytes, byte separator)
    {
        using var content = open();
        content.ReadExactly(new byte[skippedBytes]);

        // The start of a row that the chunk before could not hold whole.
        var carried = Array.Empty<byte>();
        var line = 1L;
        while (true)
        {
            var buffer = ArrayPool<byte>.Shared.Rent(ChunkBytes);
            carried.CopyTo(buffer, 0);
            var room = buffer.AsSpan(carried.Length, ChunkBytes - Chunk.PaddingBytes - carried.Length);
            var read = content.ReadAtLeast(room, room.Length, throwOnEndOfStream: false);
            var isLast = read < room.Length;
            var filled = carried.Length + read;
            var length = isLast ? filled : Lines.EndOfWholeRows(buffer.AsSpan(0, filled), separator);
            var lines = Lines.Count(buffer.AsSpan(0, length));
            if (filled - length > FileLimits.MaxLineBytes)
            {
                throw Lines.TooLong(name, line + lines);
            }

            carried = buffer[length..filled];
            yield return new Chunk(name, buffer, length, line, separator);
            if (isLast)
            {
                yield break;
            }

            line += lines;
        }
    }
}
