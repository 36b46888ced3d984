using Ostwald.Contracts.Readings;
using Ostwald.Readings.Mappings;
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
    private readonly ExportLayout layout;
    private readonly Series[] series;
    private readonly ValueColumn[][] columns;
    private readonly int[][] plainColumns;
    private readonly TimeCell[] times;
    private readonly byte plainMark;
    private readonly int cellsNeeded;
    private readonly ValueReader valueReader;
    private readonly SkippedRowCheck skippedRows;
    private readonly CellMemo<int[]> seriesByTag = new();

    public ChunkParser(ExportLayout layout, ReadingsLayout settings, Conventions conventions, ReaderVersion reader)
    {
        this.layout = layout;
        series = [.. layout.Series];
        columns = [.. series.Select(one => one.Values.ToArray())];
        plainColumns = [.. series.Select(one => PlainColumnsOf(one, settings))];
        times = [.. series.Select(one => new TimeCell(conventions.DateOrder, SnapSecondsOf(one, reader)))];
        plainMark = NumberCell.PlainMark(conventions.DecimalMark);
        cellsNeeded = layout.ValueColumns.Max(value => value.Column) + 1;
        valueReader = new ValueReader(layout, settings, conventions.DecimalMark, Tally);
        skippedRows = new SkippedRowCheck(layout, conventions.DecimalMark);
        Parsed = [.. series.Select(one => new ParsedSeries(one.Values.Count))];
    }

    public ParsedSeries[] Parsed { get; }

    public ImportTally Tally { get; } = new();

    /// <summary>Disposes the chunk, and returns this parser with its results.</summary>
    public ChunkParser Parse(Chunk chunk)
    {
        using var owned = chunk;
        var allSeries = Enumerable.Range(0, series.Length).ToArray();
        var row = new RowReader(chunk);
        while (row.Next())
        {
            if (row.Line <= layout.LastHeaderLine)
            {
                continue;
            }

            var isData = false;
            var seriesOfRow = layout.TagColumn < 0 ? allSeries : SeriesOfTag(row[layout.TagColumn]);
            foreach (var index in seriesOfRow)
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
        return [.. series.Values.Select(value => hasSentinels || value.QualityColumn >= 0 ? -1 : value.Column)];
    }

    private int[] SeriesOfTag(ReadOnlySpan<byte> tag)
    {
        if (!seriesByTag.TryGet(tag, out var indexes))
        {
            indexes = SeriesNamed(new Header(tag.ToArray()));
            seriesByTag.Set(tag, indexes);
        }

        return indexes;
    }

    private int[] SeriesNamed(Header tag) =>
        [.. Enumerable.Range(0, series.Length).Where(index => columns[index][0].Mapping.Names().Any(tag.Is))];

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
                    + "Export it again, or remove the row."
            );
        }

        Tally.ShortRows++;
    }
}
