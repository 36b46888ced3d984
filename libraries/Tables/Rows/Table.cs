using System.Buffers;
using Ostwald.Tables.Cells;
using Ostwald.Tables.Files;

namespace Ostwald.Tables.Rows;

/// <summary>
/// A text file or a sheet. <see cref="Chunks"/> reads it from the start each time, and the caller disposes each chunk.
/// </summary>
public sealed record Table(string Name, string Encoding, byte Separator, Func<IEnumerable<Chunk>> Chunks)
{
    private const int RowsBelowHeader = 20;

    public ReaderVersion Reader { get; init; } = ReaderVersion.First;

    /// <summary>Null unless it is a sheet of a workbook.</summary>
    public string? SheetName { get; init; }

    /// <summary>
    /// Every row that is not blank. The reader moves on, so a row must be used before the next is asked for.
    /// </summary>
    public IEnumerable<RowReader> Rows(long afterLine = 0)
    {
        foreach (var chunk in Chunks())
        {
            using (chunk)
            {
                var row = new RowReader(chunk);
                while (row.Next())
                {
                    if (row.Line > afterLine && !row.IsBlank())
                    {
                        yield return row;
                    }
                }
            }
        }
    }

    /// <summary>The rows among which the header must be, and some below them.</summary>
    public IReadOnlyList<HeadRow> Head() => [.. Rows().Take(FileLimits.MaxHeaderLine + RowsBelowHeader).Select(Copy)];

    public HeadRow Copy(RowReader row)
    {
        var cells = Enumerable.Range(0, row.Count).Select(column => new Header(row[column].ToArray(), Reader));
        return new HeadRow(row.Line, [.. cells]);
    }
}

/// <summary>One of a table's first rows, kept in memory. A column that it lacks reads as blank.</summary>
public sealed record HeadRow(long Line, IReadOnlyList<Header> Cells)
{
    public Header this[int column] => column >= 0 && column < Cells.Count ? Cells[column] : Header.Blank;

    /// <summary>The columns whose cells match.</summary>
    public List<int> Where(Func<Header, bool> matches) =>
        [.. Enumerable.Range(0, Cells.Count).Where(column => matches(Cells[column]))];
}

/// <summary>
/// Whole rows, which can be parsed apart from all others. The buffer is rented, and has padding after them.
/// </summary>
public sealed record Chunk(string File, byte[] Buffer, int Length, long FirstLine, byte Separator) : IDisposable
{
    public const int PaddingBytes = 64;

    public void Dispose() => ArrayPool<byte>.Shared.Return(Buffer);
}
