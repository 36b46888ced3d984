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
    private const int MaxLinesInCell = 20;
    private const int FewestSeparatorsInRow = 3;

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

            // Padding sorts below the quote, so one comparison at each end finds a cell that needs no unwrapping.
            var isBare = cell.IsEmpty || (cell[0] is > Quotes.Mark and not (byte)'=' && cell[^1] > Quotes.Mark);
            return isBare ? cell : Quotes.Unwrap(cell);
        }
    }

    /// <summary>
    /// Reads each of <paramref name="columns"/> into its target at <paramref name="at"/>, and stops at the first that
    /// is not a short, plain number. Returns how many it read.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int ReadShortNumbers(int[] columns, byte mark, double[][] targets, int at)
    {
        var text = buffer;
        var ends = bounds;
        var count = Count;
        for (var index = 0; index < columns.Length; index++)
        {
            var column = columns[index];
            if ((uint)column >= (uint)count)
            {
                return index;
            }

            var start = ends[column] + 1;
            var word = BinaryPrimitives.ReadUInt64LittleEndian(text.AsSpan(start, sizeof(ulong)));
            var value = ShortNumber.Read(word, ends[column + 1] - start, mark);
            if (value < 0)
            {
                return index;
            }

            targets[index][at] = value;
        }

        return columns.Length;
    }

    public bool Next()
    {
        if (position >= length)
        {
            return false;
        }

        Line = nextLine;
        nextLine++;
        bounds[0] = position - 1;
        var end = SplitPlain();
        if (end < 0)
        {
            end = SplitQuoted();
        }

        if (Count > FileLimits.MaxColumns || end - position > FileLimits.MaxLineBytes)
        {
            throw Lines.TooLong(chunk.File, Line);
        }

        var isCrLf = end + 1 < length && buffer[end] == '\r' && buffer[end + 1] == '\n';
        position = end + (isCrLf ? 2 : 1);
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

    /// <summary>Splits sixteen bytes at a time. Returns the row's end, or -1 on meeting a quote.</summary>
    private int SplitPlain()
    {
        var separators = Vector128.Create(chunk.Separator);
        var count = 0;
        for (var at = position; count <= FileLimits.MaxColumns; at += Vector128<byte>.Count)
        {
            var bytes = Vector128.Create(buffer.AsSpan(at, Vector128<byte>.Count));
            var stops =
                Vector128.Equals(bytes, Vector128.Create((byte)'\n'))
                | Vector128.Equals(bytes, Vector128.Create((byte)'\r'))
                | Vector128.Equals(bytes, Vector128.Create(Quotes.Mark));
            var available = Math.Min(length - at, Vector128<byte>.Count);
            var stop = Math.Min(BitOperations.TrailingZeroCount(stops.ExtractMostSignificantBits()), available);

            // A bit for each separator before the stop. Each turn clears the lowest.
            var separatorBits = Vector128.Equals(bytes, separators).ExtractMostSignificantBits() & ((1u << stop) - 1);
            while (separatorBits != 0)
            {
                count++;
                bounds[count] = at + BitOperations.TrailingZeroCount(separatorBits);
                separatorBits &= separatorBits - 1;
            }

            if (stop < Vector128<byte>.Count)
            {
                var end = at + stop;
                if (end < length && buffer[end] == Quotes.Mark)
                {
                    return -1;
                }

                Count = count + 1;
                bounds[Count] = end;
                return end;
            }
        }

        throw Lines.TooLong(chunk.File, Line);
    }

    /// <summary>Splits a byte at a time, and returns the row's end.</summary>
    private int SplitQuoted()
    {
        var text = buffer.AsSpan(0, length);
        var at = position;
        Count = 0;
        while (at < length && text[at] is not ((byte)'\n' or (byte)'\r') && Count <= FileLimits.MaxColumns)
        {
            if (text[at] == Quotes.Mark && Quotes.OpensCell(text, at, chunk.Separator))
            {
                at = SkipQuoted(text, at);
                continue;
            }

            if (text[at] == chunk.Separator)
            {
                EndCell(at);
            }

            at++;
        }

        EndCell(at);
        return at;
    }

    private void EndCell(int at)
    {
        Count++;
        bounds[Count] = at;
    }

    private int SkipQuoted(ReadOnlySpan<byte> text, int open)
    {
        var end = Quotes.EndOfQuoted(text, open);
        if (end < 0)
        {
            throw UnclosedQuote();
        }

        var cell = text[open..end];
        var lineBreaks = cell.ContainsAny((byte)'\n', (byte)'\r') ? Lines.Count(cell) : 0;
        if (lineBreaks > 0 && HoldsRows(cell, lineBreaks, text[position..]))
        {
            throw UnclosedQuote();
        }

        nextLine += lineBreaks;
        return end;
    }

    // A remark may run over some lines. A cell that holds whole rows comes from two stray quotes.
    private bool HoldsRows(ReadOnlySpan<byte> cell, long lineBreaks, ReadOnlySpan<byte> row) =>
        lineBreaks > MaxLinesInCell
        || cell.Count(chunk.Separator) >= Math.Max(Count, FewestSeparatorsInRow) * lineBreaks
        || IsLikeRow(cell[Lines.StartOfLast(cell)..], row);

    // Neighbouring rows start alike, with a year or a tag.
    private bool IsLikeRow(ReadOnlySpan<byte> line, ReadOnlySpan<byte> row)
    {
        if (!line.Contains(chunk.Separator))
        {
            return false;
        }

        var bothStartWithDigit = char.IsAsciiDigit((char)line[0]) && char.IsAsciiDigit((char)row[0]);
        return bothStartWithDigit || line.CommonPrefixLength(row) >= 2;
    }

    private BadInputException UnclosedQuote() => Refusal("A quote opens here and is not closed in this row.");
}
