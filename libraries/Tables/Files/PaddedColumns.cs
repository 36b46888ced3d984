using System.Buffers;
using System.Text;
using System.Text.RegularExpressions;
using System.Text.Unicode;
using Ostwald.Contracts.Refusals;
using Ostwald.Tables.Cells;
using Ostwald.Tables.Rows;

namespace Ostwald.Tables.Files;

/// <summary>
/// Text whose columns are set apart by spaces. A row with as many cells as the header is taken in order. In any other,
/// each cell must stand under one header, since a blank shows only by its place.
/// </summary>
internal sealed partial class PaddedColumns(long headerLine, List<Match> headers, Regex cellPattern)
{
    private const byte Separator = SheetText.Separator;

    /// <summary>The table with its columns split, or null if they are not padded.</summary>
    public static Table? Find(Table table, ReadOnlySpan<byte> head, ReaderVersion reader)
    {
        var lines = LinesOf(head);
        var filled = Array.FindAll(lines, line => !string.IsNullOrWhiteSpace(line));
        if (filled.Length == 0 || !IsData(filled[filled.Length / 2], reader))
        {
            return null;
        }

        var firstData = lines.Take(FileLimits.MaxHeaderLine).ToList().FindIndex(line => IsData(line, reader));
        var above = lines.Take(Math.Max(0, firstData)).Index().Where(line => line.Item.Any(char.IsLetter)).ToList();
        if (above.Count == 0)
        {
            return null;
        }

        // The header is the first of the rows that are about as wide as the data. A unit row may follow it.
        var hasSpacesInCells =
            Cells().Count(lines[firstData]) > 1 && above.Exists(line => Cells().Count(line.Item) > 1);
        var pattern = hasSpacesInCells ? Cells() : Words();
        var dataCells = lines.Skip(firstData).Take(FileLimits.MaxHeaderLine).Max(line => pattern.Count(line));
        var (index, header) = above.MinBy(line => Math.Abs(pattern.Count(line.Item) - dataCells));
        var headers = pattern.Matches(header).ToList();

        // Between single spaces, a date and its clock are one cell if they have one header.
        var joinsClocks = !hasSpacesInCells && dataCells > headers.Count;
        var columns = new PaddedColumns(index + 1, headers, joinsClocks ? WordsWithClocks() : pattern);
        return table with { Separator = Separator, Chunks = () => table.Chunks().Select(columns.Split) };
    }

    // Latin-1 keeps every byte, whatever the code page. UTF-8 is decoded, so that a position counts characters.
    private static Encoding EncodingOf(ReadOnlySpan<byte> text) =>
        Utf8.IsValid(text[..Lines.StartOfLast(text)]) ? Encoding.UTF8 : Encoding.Latin1;

    private static string[] LinesOf(ReadOnlySpan<byte> text) =>
        EncodingOf(text).GetString(text).Split(["\r\n", "\r", "\n"], StringSplitOptions.None);

    // No word has two commas, or a comma anywhere but between digits.
    private static bool HasOnlyDecimalCommas(string line) =>
        line.Split(' ')
            .Select(word => word.Split(','))
            .All(parts => parts is [_] or [[.., >= '0' and <= '9'], [>= '0' and <= '9', ..]]);

    // It has a time, and after it a number that stands alone.
    private static bool IsData(string line, ReaderVersion reader)
    {
        if (!HasOnlyDecimalCommas(line))
        {
            return false;
        }

        var words = Words()
            .Matches(line)
            .Select(word => new Header(Encoding.UTF8.GetBytes(word.Value), reader))
            .ToList();
        var time = words.FindIndex(word => word.IsTime);
        return time >= 0 && words.Skip(time + 1).Any(word => word.IsNumber && !word.Text.All(c => c is '-' or '.'));
    }

    private Chunk Split(Chunk chunk)
    {
        using var original = chunk;
        var bytes = chunk.Buffer.AsSpan(0, chunk.Length);
        var rows = LinesOf(bytes).Select((line, index) => Split(line, new Place(chunk.File, chunk.FirstLine + index)));
        var text = string.Join('\n', rows);
        var encoding = EncodingOf(bytes);
        var buffer = ArrayPool<byte>.Shared.Rent(encoding.GetMaxByteCount(text.Length) + Chunk.PaddingBytes);
        return new Chunk(chunk.File, buffer, encoding.GetBytes(text, buffer), chunk.FirstLine, Separator);
    }

    private string Split(string line, Place place)
    {
        var cells = cellPattern.Matches(line);
        var split = cells.Count == headers.Count ? [.. cells.Select(cell => cell.Value)] : ByPosition(line, cells);
        if (split is null && place.Line > headerLine && HasFigures().IsMatch(line))
        {
            throw new BadInputException(
                $"The header has {headers.Count} columns, and this row's cells do not line up with them. "
                    + "Export the file with commas or tabs between its columns.",
                place
            );
        }

        return string.Join((char)Separator, split ?? [line.Trim()]);
    }

    private List<string>? ByPosition(string line, MatchCollection cells)
    {
        if (cellPattern != Cells())
        {
            return null;
        }

        var placed = headers.ConvertAll(_ => "");
        foreach (var (start, text) in cells.SelectMany(cell => Pieces(line, cell)))
        {
            if (HeadersOver(start, text.Length) is not [var column] || placed[column].Length > 0)
            {
                return null;
            }

            placed[column] = text;
        }

        return placed;
    }

    // Values that fill their columns have only one space between them.
    private IEnumerable<(int Start, string Text)> Pieces(string line, Match cell) =>
        HeadersOver(cell.Index, cell.Length).Count > 1
            ? WordsWithClocks()
                .Matches(line[..(cell.Index + cell.Length)], cell.Index)
                .Select(word => (word.Index, word.Value))
            : [(cell.Index, cell.Value)];

    private List<int> HeadersOver(int start, int length) =>
        [
            .. headers
                .Index()
                .Where(header => header.Item.Index < start + length && start < header.Item.Index + header.Item.Length)
                .Select(header => header.Index),
        ];

    [GeneratedRegex("[^ ]+( [^ ]+)*")]
    private static partial Regex Cells();

    [GeneratedRegex("\"[^\"]*\"|[^ ]+")]
    private static partial Regex Words();

    [GeneratedRegex(@"""[^""]*""|[^ ]+( +\d\d?:[^ ]+( [AP]M)?)?")]
    private static partial Regex WordsWithClocks();

    [GeneratedRegex(@"\d[-/.:]\d.* [-+]?\d|^ *\d{5}")]
    private static partial Regex HasFigures();
}
