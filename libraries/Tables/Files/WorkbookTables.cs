using System.Buffers;
using System.Globalization;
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
    private const byte Separator = 0x1F;

    static WorkbookTables() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public static IReadOnlyList<Table> Open(string name, byte[] content) => Damage.Refuse(name, () =>
        {
            using var workbook = ExcelReaderFactory.CreateReader(new MemoryStream(content));
            var tables = new List<Table>();
            for (var more = workbook.ResultsCount > 0; more; more = workbook.NextResult())
            {
                var (sheet, title) = (tables.Count, $"{name}, sheet {Quoted.Text(workbook.Name)}");
                tables.Add(new Table(title, "workbook", Separator, () => Chunks(title, content, sheet)));
            }

            return tables;
        });

    private static IEnumerable<Chunk> Chunks(string name, byte[] content, int sheet)
    {
        using var workbook = Damage.Refuse(name, () => ExcelReaderFactory.CreateReader(new MemoryStream(content)));
        for (var skipped = 0; skipped < sheet; skipped++)
        {
            Damage.Refuse(name, workbook.NextResult);
        }

        var text = new StringBuilder();
        var (firstLine, line) = (1L, 1L);
        for (var more = true; more; )
        {
            more = Damage.Refuse(name, () => AppendRow(workbook, text));
            line++;
            if (!more || text.Length >= ChunkCharacters)
            {
                var buffer = ArrayPool<byte>.Shared.Rent(
                    Encoding.UTF8.GetMaxByteCount(text.Length) + Chunk.PaddingBytes
                );
                yield return new Chunk(
                    name,
                    buffer,
                    Encoding.UTF8.GetBytes(text.ToString(), buffer),
                    firstLine,
                    Separator
                );
                text.Clear();
                firstLine = line;
            }
        }
    }

    private static bool AppendRow(IExcelDataReader workbook, StringBuilder text)
    {
        if (!workbook.Read())
        {
            return false;
        }

        text.AppendJoin(
                (char)Separator,
                Enumerable.Range(0, workbook.FieldCount).Select(column => Cell(workbook, column))
            )
            .Append('\n');
        return true;
    }

    private static string Cell(IExcelDataReader workbook, int column) =>
        workbook.GetValue(column) switch
        {
            null => "",
            DateTime { Year: <= 1904 } time => Clock(
                time.Year == 1900 ? time.TimeOfDay + TimeSpan.FromDays(time.DayOfYear) : time.TimeOfDay
            ),
            DateTime time => $"{time:yyyy-MM-dd} {Clock(time.TimeOfDay)}",
            TimeSpan time => Clock(time),
            double number
                when workbook.GetNumberFormatString(column) is { } format
                    && format.EndsWith('%')
                    && !format.EndsWith("\\%", StringComparison.Ordinal) =>
                $"{NumberCell.ExactMark}{number * 100:G15}%",
            double or int =>
                $"{NumberCell.ExactMark}{Convert.ToDouble(workbook.GetValue(column), CultureInfo.InvariantCulture):R}",
            var other => string.Concat($"{other}".Select(c => char.IsControl(c) || c == '"' ? ' ' : c)),
        };

    // Times that were filled down a column drift by milliseconds, which would move a reading into the hour before.
    private static string Clock(TimeSpan time)
    {
        var clock = TimeSpan.FromMilliseconds(Math.Round(time.TotalMilliseconds / 100) * 100);
        return $"{(int)clock.TotalHours:00}:{clock.Minutes:00}:{clock.Seconds:00}.{clock.Milliseconds:000}";
    }
}
