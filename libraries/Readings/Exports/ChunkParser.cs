using Ostwald.Contracts.Readings;
using Ostwald.Readings.Exports.Meaning;
using Ostwald.Tables.Cells;
using Ostwald.Tables.Files;
using Ostwald.Tables.Rows;

namespace Ostwald.Readings.Exports;

/// <summary>
/// Turns one chunk's rows into timestamps and values. What could be misread is refused, and what is plainly no value is
/// counted.
/// </summary>
internal sealed class ChunkParser
{
    private const int UsualRows = 16 << 10;
    private const long HourMilliseconds = 3_600_000;

    private readonly ExportLayout layout;
    private readonly Series[] series;
    private readonly ValueColumn[][] columns;
    private readonly int[][] plainColumns;
    private readonly TimeCell[] times;
    private readonly byte plainMark;
    private readonly int cellsNeeded;
    private readonly ValueReader valueReader;
    private readonly SkippedRowCheck skippedRows;
    private readonly TagSeries tags;
    private readonly RowZones zones;
    private readonly long[] shiftsMilliseconds;

    public ChunkParser(ExportLayout layout, Mapping mapping, Conventions conventions, ReaderVersion reader)
    {
        this.layout = layout;
        series = [.. layout.Series];
        columns = [.. series.Select(one => one.Values.ToArray())];
        plainColumns = [.. series.Select(one => PlainColumnsOf(one, mapping.Readings))];
        times = [.. series.Select(one => new TimeCell(conventions, SnapSecondsOf(one, reader), reader))];
        shiftsMilliseconds = [.. series.Select(one => ShiftMilliseconds(one, mapping.Readings, conventions))];
        plainMark = NumberCell.PlainMark(conventions.DecimalMark);
        cellsNeeded = layout.ValueColumns.Max(value => value.Column) + 1;
        valueReader = new ValueReader(layout, mapping, conventions.DecimalMark, Tally, reader);
        skippedRows = new SkippedRowCheck(layout, mapping, conventions.DecimalMark, reader);
        tags = new TagSeries(layout, mapping, reader);
        zones = new RowZones(layout, conventions.HomeOffsetsSeconds);
        Parsed = [.. series.Select(one => new ParsedSeries(one.Values.Count, UsualRows / series.Length))];
    }

    public ParsedSeries[] Parsed { get; }

    public ImportTally Tally { get; } = new();

    /// <summary>Disposes the chunk, and returns this parser with its results.</summary>
    public ChunkParser Parse(Chunk chunk)
    {
        using var owned = chunk;
        var row = new RowReader(chunk);
        while (row.Next())
        {
            if (row.Line <= layout.LastHeaderLine)
            {
                continue;
            }

            var isData = false;
            foreach (var index in tags.Of(row))
            {
                isData |= TryParseSeries(row, index);
            }

            if (isData)
            {
                Tally.Rows++;
                if (row.Count != layout.Width)
                {
                    CheckWidth(row);
                }
            }
            else if (!row.IsBlank())
            {
                Tally.SkippedRows++;
            }
        }

        return this;
    }

    private static double SnapSecondsOf(Series series, ReaderVersion reader) =>
        Math.Min(series.IntervalSeconds / 4, reader.MaxSnapSeconds);

    /// <summary>
    /// The columns in which a plain number can be taken as it is. One that needs a check of its quality or for
    /// sentinels is given as -1, which reads as an empty cell.
    /// </summary>
    private static int[] PlainColumnsOf(Series series, ReadingsLayout settings)
    {
        var hasSentinels = settings.Sentinels is { Count: > 0 };
        return [.. series.Values.Select(value => hasSentinels || value.Flags.Count > 0 ? -1 : value.Column)];
    }

    // Hour 1 of 24 is stamped 01:00, which is its end. That is an hour too late where stamps mark starts.
    private static long ShiftMilliseconds(Series series, ReadingsLayout settings, Conventions conventions)
    {
        var marksStarts = settings.Time.Marks == TimeMarks.Start;
        if (series.Time.HoursAfterMidnight is { } hours)
        {
            return (marksStarts ? hours : hours + 1) * HourMilliseconds;
        }

        return conventions.HoursCountFromOne && marksStarts ? -HourMilliseconds : 0;
    }

    /// <summary>False when the row has no time for this series.</summary>
    private bool TryParseSeries(RowReader row, int index)
    {
        var time = series[index].Time;
        var hasTime = times[index].TryRead(row[time.Column], row[time.ClockColumn], out var stamp);
        if (!hasTime || time.LacksClock(row))
        {
            skippedRows.Check(row, series[index], times[index]);
            return false;
        }

        if (shiftsMilliseconds[index] != 0 || layout.ZoneColumn >= 0)
        {
            stamp = zones.Apply(
                row,
                stamp with
                {
                    ClockMilliseconds = stamp.ClockMilliseconds + shiftsMilliseconds[index],
                }
            );
        }

        var parsed = Parsed[index];
        var values = columns[index];
        var at = parsed.Add(stamp, row.Line);
        var shortNumbers = row.ReadShortNumbers(plainColumns[index], plainMark, parsed.Values, at);
        var missing = 0;
        for (var column = shortNumbers; column < values.Length; column++)
        {
            if (!NumberCell.TryReadPlain(row[plainColumns[index][column]], plainMark, out var value))
            {
                value = valueReader.Read(row, values[column]);
                if (double.IsNaN(value))
                {
                    missing++;
                }
            }

            parsed.Values[column][at] = value;
        }

        if (missing == values.Length)
        {
            parsed.EmptyRows.Add(at);
        }

        return true;
    }

    private void CheckWidth(RowReader row)
    {
        if (!row.IsBlank(layout.Width))
        {
            throw row.Refusal(SummaryRow.TooManyCells(row.Count, layout.Width));
        }

        if (row.Count >= cellsNeeded || layout.Shape == ExportShape.SideBySide)
        {
            return;
        }

        // Some programs leave out empty cells at a row's end. A last row that stops short may stop inside a number.
        if (!row.IsTerminated)
        {
            throw row.Refusal(
                $"The file stops in the middle of this row, after {row.Count} of {layout.Width} cells. "
                    + "Export it again."
            );
        }

        Tally.ShortRows++;
    }
}
