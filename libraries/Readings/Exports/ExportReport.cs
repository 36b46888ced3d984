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
    private const int FewestVoidedToAsk = 10;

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
        CheckFlagsLeaveReadings(table, layout, missing, readings);

        DateTimeOffset? TimeAt(long unixMilliseconds) =>
            tally.HasReadings ? clock.At(DateTimeOffset.FromUnixTimeMilliseconds(unixMilliseconds)) : null;

        // A long table's header names no channels, so it has only those whose tags turned up.
        var channels = layout
            .ValueColumns.Select(value => value.Channel)
            .Where(channel => layout.TagColumn < 0 || readings.ContainsKey(channel))
            .Distinct();
        var flagColumns = layout.ValueColumns.SelectMany(value => value.Flags).Select(flags => flags.Column).Distinct();
        List<string> flagHeaders =
        [
            .. flagColumns.Take(MaxHeadersListed).Select(column => Quoted.Printable(layout.Titles[column].Text)),
        ];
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
            Zone = layout.Zone?.Text,
            FlagColumns = flagHeaders.Count > 0 ? flagHeaders : null,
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

    // Systems disagree on whether 0 is good or bad. Flags that were taken the wrong way round leave few readings.
    private static void CheckFlagsLeaveReadings(
        Table table,
        ExportLayout layout,
        IReadOnlyList<MissingValues> missing,
        Dictionary<Channel, long> readings
    )
    {
        var byColumn = layout.ValueColumns.SelectMany(
            value => value.Flags,
            (value, flags) => (value.Channel, Flags: flags)
        );
        foreach (var column in byColumn.GroupBy(one => one.Flags.Column))
        {
            var channels = column.Select(one => one.Channel).ToHashSet();
            var flagged = missing
                .Where(gap => gap.Reason == ImportTally.Flagged && channels.Contains(gap.Channel))
                .ToList();
            var voided = flagged.Sum(gap => gap.Count);
            var all = voided + channels.Sum(readings.GetValueOrDefault);
            if (voided >= FewestVoidedToAsk && voided > column.First().Flags.MostVoidedShare * all)
            {
                throw new BadInputException(
                    $"These flags void {voided:N0} of {all:N0} readings. List the entries that mean good in "
                        + "readings.goodQuality. If the column is a confidence, name it in the channel's "
                        + "'qualityColumn' and set readings.lowestGoodQuality.",
                    new Place(table.Name, flagged.Min(gap => gap.FirstLine), layout.NameOf(column.Key))
                );
            }
        }
    }

    private static void CheckRowsWereRead(Table table, ExportLayout layout, ImportTally tally, Mapping mapping)
    {
        if (tally.Rows > 0 || tally.SkippedRows <= MaxSkippedRowsOfEmptyTable)
        {
            return;
        }

        var cause =
            layout.TagColumn >= 0
                ? $"No row has one of the mapped tags {Quoted.List(mapping.ColumnNames())}."
                : "No row below this header has a time that can be read.";
        throw new BadInputException(cause, new Place(table.Name, layout.Header.Line));
    }
}
