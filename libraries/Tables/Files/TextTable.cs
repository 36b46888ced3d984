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

    public static Table Open(string name, Func<Stream> open)
    {
        var raw = Head(open);
        var wide = WideEncoding(raw);
        var openUtf8 = wide is null ? open : () => Encoding.CreateTranscodingStream(open(), wide, Encoding.UTF8);
        var head = wide is null ? raw : Head(openUtf8);
        if (head.AsSpan(0, Math.Min(head.Length, 1024)).TrimEnd((byte)0).Contains((byte)0))
        {
            throw new BadInputException("This is not CSV, TSV or xlsx, nor a gzip or zip of them.", new Place(name));
        }

        var markBytes = head is [0xEF, 0xBB, 0xBF, ..] ? 3 : 0;
        var separator = SeparatorOf(Encoding.Latin1.GetString(head.AsSpan(markBytes)));
        var isUtf8 = Utf8.IsValid(head.AsSpan(0, head.AsSpan().LastIndexOfAny((byte)'\n', (byte)'\r') + 1));
        return new Table(name, wide?.WebName ?? (isUtf8 ? "utf-8" : "Windows code page"), separator, () =>
            Chunks(name, openUtf8, markBytes, separator)
        );
    }

    private static byte[] Head(Func<Stream> open)
    {
        using var content = open();
        var head = new byte[HeadBytes];
        return head[..content.ReadAtLeast(head, head.Length, throwOnEndOfStream: false)];
    }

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
        if (
            lines.FirstOrDefault()?.Trim('"', ' ')
            is ['s' or 'S', 'e' or 'E', 'p' or 'P', '=', < '\u007f' and not '"' and var stated, ..]
        )
        {
            return (byte)stated;
        }

        var unquoted = lines
            .Take(2 * FileLimits.MaxHeaderLine)
            .TakeLast(50)
            .Select(line => string.Concat(line.Split('"').Where((_, index) => index % 2 == 0)))
            .ToList();
        int LinesWith(char mark) =>
            unquoted.Count(line => line.Trim(' ').TrimEnd('\t').Contains(mark, StringComparison.Ordinal));
        var other = ";\t|".MaxBy(LinesWith);
        return (byte)(LinesWith(other) > 0.6 * LinesWith(',') ? other : ',');
    }

    private static IEnumerable<Chunk> Chunks(string name, Func<Stream> open, int markBytes, byte separator)
    {
        using var content = open();
        content.ReadExactly(new byte[markBytes]);
        var carried = Array.Empty<byte>();
        for (long line = 1; ; )
        {
            var buffer = ArrayPool<byte>.Shared.Rent(ChunkBytes);
            carried.CopyTo(buffer, 0);
            var room = buffer.AsSpan(carried.Length, ChunkBytes - Chunk.PaddingBytes - carried.Length);
            var read = content.ReadAtLeast(room, room.Length, throwOnEndOfStream: false);
            var isLast = read < room.Length;
            var filled = carried.Length + read;
            var length = isLast ? filled : RowReader.EndOfWholeRows(buffer.AsSpan(0, filled), separator);
            var lines = RowReader.CountLines(buffer.AsSpan(0, length));
            if (filled - length > FileLimits.MaxLineBytes)
            {
                throw RowReader.LineTooLong(name, line + lines);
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
