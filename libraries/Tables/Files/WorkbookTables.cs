using System.Buffers;
using System.Text;
using ExcelDataReader;
using Ostwald.Contracts.Refusals;
using Ostwald.Tables.Cells;
using Ostwald.Tables.Rows;

namespace Ostwald.Tables.Files;

/// <summary>Gives each sheet as rows of text, so that one parser serves every kind of file.</summary>
internal static class WorkbookTables
{
    private const int ChunkCharacters = 256 << 10;
    private const int ClockStepMilliseconds = 100;

    // ASCII's unit separator. No cell holds it, since control characters are taken out.
    private const byte Separator = 0x1F;

    // A workbook counts days from 1900 or from 1904, so a date this early is a time of day alone.
    private const int LastEpochYear = 1904;

    static WorkbookTables() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public static IReadOnlyList<Table> Open(string name, byte[] content) =>
        Damage.Guard(name, () => Sheets(name, content));

    private static List<Table> Sheets(string name, byte[] content)
    {
        using var workbook = ExcelReaderFactory.CreateReader(new MemoryStream(content));
        var tables = new List<Table>();
        var hasSheet = workbook.ResultsCount > 0;
        while (hasSheet)
        {
            var sheet = tables.Count;
            var title = $"{name}, sheet {Quoted.Text(workbook.Name)}";
            tables.Add(new Table(title, "workbook", Separator, () => Chunks(title, content, sheet)));
            hasSheet = workbook.NextResult();
        }

        return tables;
    }

    private static IEnumerable<Chunk> Chunks(string name, byte[] content, int sheet)
    {
        using var workbook = Damage.Guard(name, () => ExcelReaderFactory.CreateReader(new MemoryStream(content)));
        for (var skipped = 0; skipped < sheet; skipped++)
        {
            Damage.Guard(name, workbook.NextResult);
        }

        var text = new StringBuilder();
        var firstLine = 1L;
        var nextLine = 1L;
        bool hadRow;
        do
        {
            hadRow = Damage.Guard(name, () => AppendRow(workbook, text));
            nextLine++;
            if (!hadRow || text.Length >= ChunkCharacters)
            {
                yield return ChunkOf(name, text.ToString(), firstLine);
                text.Clear();
                firstLine = nextLine;
            }
        } while (hadRow);
    }

    private static Chunk ChunkOf(string name, string text, long firstLine)
    {
        var buffer = ArrayPool<byte>.Shared.Rent(Encoding.UTF8.GetMaxByteCount(text.Length) + Chunk.PaddingBytes);
        var length = Encoding.UTF8.GetBytes(text, buffer);
        return new Chunk(name, buffer, length, firstLine, Separator);
    }

    private static bool AppendRow(IExcelDataReader workbook, StringBuilder text)
    {
        if (!workbook.Read())
        {
            return false;
        }

        var cells = Enumerable.Range(0, workbook.FieldCount).Select(column => Cell(workbook, column));
        text.AppendJoin((char)Separator, cells).Append('\n');
        return true;
    }

    private static string Cell(IExcelDataReader workbook, int column) =>
        workbook.GetValue(column) switch
        {
            null => "",
            DateTime { Year: <= LastEpochYear } time => Clock(SinceEpoch(time)),
            DateTime time => $"{time:yyyy-MM-dd} {Clock(time.TimeOfDay)}",
            TimeSpan time => Clock(time),
            double number when IsPercentage(workbook.GetNumberFormatString(column)) =>
                $"{NumberCell.ExactMark}{number * 100:G15}%",
            double number => Exact(number),
            int number => Exact(number),
            var other => string.Concat($"{other}".Select(c => char.IsControl(c) || c == '"' ? ' ' : c)),
        };

    private static string Exact(double number) => $"{NumberCell.ExactMark}{number:R}";

    // An escaped percent sign is only shown, and does not scale the number.
    private static bool IsPercentage(string? format) =>
        format is not null && format.EndsWith('%') && !format.EndsWith("\\%", StringComparison.Ordinal);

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
