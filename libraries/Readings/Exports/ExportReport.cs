using Ostwald.Contracts.Json;
using Ostwald.Contracts.Readings;
using Ostwald.Contracts.Refusals;
using Ostwald.Plants.Time;
using Ostwald.Readings.Mappings;
using Ostwald.Tables.Cells;
using Ostwald.Tables.Rows;

namespace Ostwald.Readings.Exports;

/// <summary>
/// Reports on a table that has been read, or refuses it if the counts show that it was not understood.
/// </summary>
internal static class ExportReport
{
    private const int MaxHeadersListed = 100;

    // A table without data may still have its unit rows.
    private const int MaxSkippedRowsOfEmptyTable = 2;

    public static TableReport Of(
        Table table,
        ExportLayout layout,
        Conventions conventions,
        ImportTally tally,
        Mapping mapping
    )
    {
        var clock = PlantClock.For(mapping.TimeZone);
        var missing = tally.Missing();
        var readings = tally.Readings.ToDictionary(
            counted => counted.Key,
            counted => counted.Value - missing.Where(gap => gap.Channel == counted.Key).Sum(gap => gap.Count)
        );
        CheckNumbersWereRead(table, missing, readings, mapping);
        CheckRowsWereRead(table, layout, tally, mapping);

        DateTimeOffset? TimeAt(long unixMilliseconds) =>
            tally.HasReadings ? clock.At(DateTimeOffset.FromUnixTimeMilliseconds(unixMilliseconds)) : null;

        // A long table's header names no channels, so it has only those whose tags turned up.
        var channels = layout
            .ValueColumns.Select(value => value.Channel)
            .Where(channel => layout.Shape != ExportShape.Long || readings.ContainsKey(channel));
        var separator = table.Encoding == "workbook" ? null : $"{(char)table.Separator}";
        var (gapCount, gaps) = tally.Gaps(clock.At);
        return new TableReport(
            table.Name,
            table.Encoding,
            separator,
            OstwaldJson.NameOf(layout.Shape),
            layout.Header.Line,
            tally.Rows,
            readings
        )
        {
            Headers = [.. layout.Header.Cells.Take(MaxHeadersListed).Select(cell => Quoted.Printable(cell.Text))],
            Channels = [.. channels.Order()],
            DateOrder = conventions.DateOrder,
            DecimalMark = conventions.DecimalMark,
            First = TimeAt(tally.FirstMilliseconds),
            Last = TimeAt(tally.LastMilliseconds),
            SkippedRows = tally.SkippedRows,
            ShortRows = tally.ShortRows,
            Missing = missing,
            GapCount = gapCount,
            Gaps = gaps,
        };
    }

    // Text that starts with a digit, in a column without one reading, is numbers in a form that was not understood.
    private static void CheckNumbersWereRead(
        Table table,
        IReadOnlyList<MissingValues> missing,
        Dictionary<Channel, long> readings,
        Mapping mapping
    )
    {
        var unread = missing.FirstOrDefault(gap => readings[gap.Channel] == 0 && char.IsAsciiDigit(gap.Reason[0]));
        if (unread is not null)
        {
            throw new BadInputException(
                $"No value in this column is a plain number. The first is {Quoted.Text(unread.Reason)}.",
                new Place(table.Name, unread.FirstLine, Quoted.Text(mapping.Readings.Channels[unread.Channel].Column))
            );
        }
    }

    private static void CheckRowsWereRead(Table table, ExportLayout layout, ImportTally tally, Mapping mapping)
    {
        if (tally.Rows > 0 || tally.SkippedRows <= MaxSkippedRowsOfEmptyTable)
        {
            return;
        }

        var cause =
            layout.Shape == ExportShape.Long
                ? $"No row has one of the mapped tags {Quoted.List(mapping.ColumnNames())}."
                : "No row below this header has a time that can be read.";
        throw new BadInputException(cause, new Place(table.Name, layout.Header.Line));
    }
}
