using System.Buffers;
using System.Text;
using Ostwald.Contracts.Refusals;
using Ostwald.Tables.Cells;
using Ostwald.Tables.Rows;

namespace Ostwald.Tables.Files;

/// <summary>Writes a sheet's cells as rows of text, so that one parser serves every kind of file.</summary>
internal static class SheetText
{
    /// <summary>ASCII's unit separator. No cell holds it, since control characters are taken out.</summary>
    public const byte Separator = 0x1F;

    private const int ChunkCharacters = 256 << 10;
    private const int ClockStepMilliseconds = 100;

    // A workbook counts days from 1900 or from 1904, so a date this early is a time of day alone.
    private const int LastEpochYear = 1904;

    /// <param name="rows">Every row from the first, blank ones too.</param>
    public static Table TableOf(string file, string sheet, Func<string, IEnumerable<IEnumerable<string>>> rows)
    {
        var title = $"{file}, sheet {Quoted.Text(sheet)}";
        return new Table(title, "workbook", Separator, () => Chunks(title, rows(title))) { SheetName = sheet };
    }

    public static string Of(object? value, bool isPercentage) =>
        value switch
        {
            null => "",
            DateTime { Year: <= LastEpochYear } time => Clock(SinceEpoch(time)),
            DateTime time => $"{time:yyyy-MM-dd} {Clock(time.TimeOfDay)}",
            TimeSpan time => Clock(time),
            double number when isPercentage => $"{NumberCell.ExactMark}{number * 100:G15}%",
            double number => Exact(number),
            int number => Exact(number),
            _ => string.Concat($"{value}".Select(c => char.IsControl(c) || c == '"' ? ' ' : c)),
        };

    // An escaped percent sign is only shown, and does not scale the number.
    public static bool IsPercentage(string? format) =>
        format is not null && format.EndsWith('%') && !format.EndsWith("\\%", StringComparison.Ordinal);

    private static IEnumerable<Chunk> Chunks(string name, IEnumerable<IEnumerable<string>> rows)
    {
        var text = new StringBuilder();
        var firstLine = 1L;
        var nextLine = 1L;
        foreach (var cells in rows)
        {
            text.AppendJoin((char)Separator, cells).Append('\n');
            nextLine++;
            if (text.Length >= ChunkCharacters)
            {
                yield return ChunkOf(name, text.ToString(), firstLine);
                text.Clear();
                firstLine = nextLine;
            }
        }

        yield return ChunkOf(name, text.ToString(), firstLine);
    }

    private static Chunk ChunkOf(string name, string text, long firstLine)
    {
        var buffer = ArrayPool<byte>.Shared.Rent(Encoding.UTF8.GetMaxByteCount(text.Length) + Chunk.PaddingBytes);
        var length = Encoding.UTF8.GetBytes(text, buffer);
        return new Chunk(name, buffer, length, firstLine, Separator);
    }

    private static string Exact(double number) => $"{NumberCell.ExactMark}{number:R}";

    // 24:00 comes as the first day of 1900.
    private static TimeSpan SinceEpoch(DateTime time) =>
        time.Year == 1900 ? time.TimeOfDay + TimeSpan.FromDays(time.DayOfYear) : time.TimeOfDay;

    // Times that were filled down a column drift by milliseconds, which would move a reading into the hour before.
    private static string Clock(TimeSpan time)
    {
        var steps = Math.Round(time.TotalMilliseconds / ClockStepMilliseconds);
        var clock = TimeSpan.FromMilliseconds(steps * ClockStepMilliseconds);
        return $"{(int)clock.TotalHours:00}:{clock.Minutes:00}:{clock.Seconds:00}.{clock.Milliseconds:000}";
    }
}
