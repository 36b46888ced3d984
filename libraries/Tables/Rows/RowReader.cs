using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Ostwald.Contracts.Refusals;
using Ostwald.Tables.Cells;
using Ostwald.Tables.Files;

namespace Ostwald.Tables.Rows;

/// <summary>
/// Splits a chunk into rows and cells (RFC 4180, with any line ending). It is our own because chunks are parsed
/// side by side, as bytes, and because a stray quote must never swallow the rows after it in silence.
/// </summary>
public sealed class RowReader(Chunk chunk)
{
    private const byte Quote = (byte)'"';
    private const int MaxLinesInCell = 20;

    private readonly byte[] buffer = chunk.Buffer;
    private readonly int length = chunk.Length;

    // Cell i lies between bounds[i] and bounds[i + 1], without either.
    private readonly int[] bounds = new int[FileLimits.MaxColumns + Vector128<byte>.Count + 2];
    private long nextLine = chunk.FirstLine;
    private int position;

    public long Line { get; private set; }

    public int Count { get; private set; }

    /// <summary>False for a last row that no line break ends.</summary>
    public bool IsTerminated => bounds[Count] < length;

    /// <summary>A cell without its quotes and padding; empty past the row's end.</summary>
    public ReadOnlySpan<byte> this[int column]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            if ((uint)column >= (uint)Count)
            {
                return [];
            }

            var cell = buffer.AsSpan(bounds[column] + 1, bounds[column + 1] - bounds[column] - 1);
            return cell.IsEmpty || (cell[0] is > Quote and not (byte)'=' && cell[^1] > Quote) ? cell : Unwrap(cell);
        }
    }

    /// <summary>Puts each of <paramref name="columns"/> in its target at <paramref name="at"/>, up to the first that is no short, plain number. Returns how many it put.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int ReadShortNumbers(int[] columns, byte mark, double[][] targets, int at)
    {
        var (text, ends, count) = (buffer, bounds, Count);
        for (var index = 0; index < columns.Length; index++)
        {
            var column = columns[index];
            if ((uint)column >= (uint)count)
            {
                return index;
            }

            var start = ends[column] + 1;
            var value = ShortNumber.Read(
                BinaryPrimitives.ReadUInt64LittleEndian(text.AsSpan(start, sizeof(ulong))),
                ends[column + 1] - start,
                mark
            );
            if (value < 0)
            {
                return index;
            }

            targets[index][at] = value;
        }

        return columns.Length;
    }

    public static TooLargeException LineTooLong(string file, long line) =>
        new(
            $"A line may have at most {FileLimits.MaxLineBytes >> 10} KiB and {FileLimits.MaxColumns:N0} columns. Is a quote left open?",
            new Place(file, line)
        );

    public static long CountLines(ReadOnlySpan<byte> text) =>
        text.Count((byte)'\n') + (text.Contains((byte)'\r') ? text.Count((byte)'\r') - text.Count("\r\n"u8) : 0);

    /// <summary>Where the last complete row ends. A final CR waits for the LF that may follow it.</summary>
    public static int EndOfWholeRows(ReadOnlySpan<byte> text, byte separator)
    {
        text = text[^1] == '\r' ? text[..^1] : text;
        var end = text.LastIndexOfAny((byte)'\n', (byte)'\r') + 1;
        for (var at = 0; text[at..end].IndexOf(Quote) is >= 0 and var next; )
        {
            var open = at + next;
            at = OpensCell(text, open, separator) ? EndOfQuoted(text[..end], open) : open + 1;
            if (at < 0)
            {
                return open == 0 ? 0 : EndOfWholeRows([.. text[..open], (byte)' '], separator);
            }
        }

        return end;
    }

    public bool Next()
    {
        if (position >= length)
        {
            return false;
        }

        Line = nextLine++;
        bounds[0] = position - 1;
        var end = SplitPlain() is >= 0 and var plain ? plain : SplitQuoted();
        if (Count > FileLimits.MaxColumns || end - position > FileLimits.MaxLineBytes)
        {
            throw LineTooLong(chunk.File, Line);
        }

        position = end + (end + 1 < length && buffer[end] == '\r' && buffer[end + 1] == '\n' ? 2 : 1);
        return true;
    }

    public bool IsBlank(int fromColumn = 0)
    {
        var column = fromColumn;
        while (column < Count && this[column].IsEmpty)
        {
            column++;
        }

        return column >= Count;
    }

    public BadInputException Refusal(string cause, string? column = null) =>
        new(cause, new Place(chunk.File, Line, column));

    // Returns the row's end, or -1 on meeting a quote.
    private int SplitPlain()
    {
        var separators = Vector128.Create(chunk.Separator);
        var count = 0;
        for (var at = position; count <= FileLimits.MaxColumns; at += Vector128<byte>.Count)
        {
            var bytes = Vector128.Create(buffer.AsSpan(at, Vector128<byte>.Count));
            var stops = (
                Vector128.Equals(bytes, Vector128.Create((byte)'\n'))
                | Vector128.Equals(bytes, Vector128.Create((byte)'\r'))
                | Vector128.Equals(bytes, Vector128.Create(Quote))
            ).ExtractMostSignificantBits();
            var stop = Math.Min(BitOperations.TrailingZeroCount(stops), Math.Min(length - at, Vector128<byte>.Count));
            for (
                var marks = Vector128.Equals(bytes, separators).ExtractMostSignificantBits() & ((1u << stop) - 1);
                marks != 0;
                marks &= marks - 1
            )
            {
                bounds[++count] = at + BitOperations.TrailingZeroCount(marks);
            }

            if (stop < Vector128<byte>.Count)
            {
                Count = count + 1;
                return at + stop < length && buffer[at + stop] == Quote ? -1 : bounds[Count] = at + stop;
            }
        }

        throw LineTooLong(chunk.File, Line);
    }

    private int SplitQuoted()
    {
        var text = buffer.AsSpan(0, length);
        var at = position;
        for (Count = 0; at < length && text[at] is not ((byte)'\n' or (byte)'\r') && Count <= FileLimits.MaxColumns; )
        {
            if (text[at] == Quote && OpensCell(text, at, chunk.Separator))
            {
                at = SkipQuoted(text, at);
            }
            else if (text[at++] == chunk.Separator)
            {
                bounds[++Count] = at - 1;
            }
        }

        return bounds[++Count] = at;
    }

    private int SkipQuoted(ReadOnlySpan<byte> text, int open)
    {
        var end = EndOfQuoted(text, open);
        var lines = end < 0 || !text[open..end].ContainsAny((byte)'\n', (byte)'\r') ? 0 : CountLines(text[open..end]);

        // A remark may run over some lines. One that holds whole rows of cells is two stray quotes.
        var holdsRows =
            lines > 0
            && (
                lines > MaxLinesInCell
                || text[open..end].Count(chunk.Separator) >= Math.Max(Count, 3) * lines
                || HoldsRowLike(text[open..end], text[position..])
            );
        if (end < 0 || holdsRows)
        {
            throw Refusal("A quote opens here and is not closed in this row.");
        }

        nextLine += lines;
        return end;
    }

    // Neighbouring rows start alike, with a year or a tag.
    private bool HoldsRowLike(ReadOnlySpan<byte> cell, ReadOnlySpan<byte> row) =>
        cell[(cell.LastIndexOfAny((byte)'\n', (byte)'\r') + 1)..] is var last
        && last.Contains(chunk.Separator)
        && (last.CommonPrefixLength(row) >= 2 || (char.IsAsciiDigit((char)last[0]) && char.IsAsciiDigit((char)row[0])));

    private static bool OpensCell(ReadOnlySpan<byte> text, int quote, byte separator) =>
        text[..quote].TrimEnd((byte)' ') is var before
        && (before.IsEmpty || before[^1] == separator || before[^1] is (byte)'\n' or (byte)'\r');

    private static int EndOfQuoted(ReadOnlySpan<byte> text, int open)
    {
        for (var at = open + 1; text[at..].IndexOf(Quote) is >= 0 and var next; at++)
        {
            at += next + 1;
            if (at == text.Length || text[at] != Quote)
            {
                return at;
            }
        }

        return -1;
    }

    // Spreadsheets write ="…" to keep a value as text.
    private static ReadOnlySpan<byte> Unwrap(ReadOnlySpan<byte> cell) =>
        cell.Trim(" \t\0\u001a"u8) switch
        {
            [Quote, .. var inner, Quote] => inner.Trim(" \t"u8),
            [(byte)'=', Quote, .. var inner, Quote] => inner,
            var bare => bare,
        };
}
