using System.Buffers;
using Ostwald.Tables.Cells;
using Ostwald.Tables.Files;

namespace Ostwald.Tables.Rows;

/// <summary>A text file or a sheet. <see cref="Chunks"/> reads it from the start each time, and the caller disposes each chunk.</summary>
public sealed record Table(string Name, string Encoding, byte Separator, Func<IEnumerable<Chunk>> Chunks)
{
    public const string Headless =
        "This sheet has rows of data and no header. Give it the header of the sheet that it continues, or remove it.";

    /// <summary>Every row that is not blank. The reader moves on, so a row must be used before the next is asked for.</summary>
    public IEnumerable<RowReader> Rows(long afterLine = 0)
    {
        foreach (var chunk in Chunks())
        {
            using (chunk)
            {
                for (var row = new RowReader(chunk); row.Next(); )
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
    public IReadOnlyList<HeadRow> Head() =>
        [
            .. Rows()
                .Take(FileLimits.MaxHeaderLine + 20)
                .Select(row => new HeadRow(
                    row.Line,
                    [.. Enumerable.Range(0, row.Count).Select(column => new Header(row[column].ToArray()))]
                )),
        ];
}

public sealed record HeadRow(long Line, IReadOnlyList<Header> Cells)
{
    public Header this[int column] => column >= 0 && column < Cells.Count ? Cells[column] : Header.Blank;

    public List<int> Where(Func<Header, bool> matches) =>
        [.. Enumerable.Range(0, Cells.Count).Where(column => matches(Cells[column]))];
}

/// <summary>Whole rows, which can be parsed apart from all others. The buffer is rented, and has padding after them.</summary>
public sealed record Chunk(string File, byte[] Buffer, int Length, long FirstLine, byte Separator) : IDisposable
{
    public const int PaddingBytes = 64;

    public void Dispose() => ArrayPool<byte>.Shared.Return(Buffer);
}
