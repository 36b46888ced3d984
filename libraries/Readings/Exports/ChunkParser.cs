using Ostwald.Contracts.Readings;
using Ostwald.Contracts.Refusals;
using Ostwald.Readings.Mappings;
using Ostwald.Tables.Cells;
using Ostwald.Tables.Rows;

namespace Ostwald.Readings.Exports;

/// <summary>Turns one chunk's rows into timestamps and values. What could be misread is refused, and what is plainly no value is counted.</summary>
internal sealed class ChunkParser(ExportLayout layout, ReadingsLayout settings, Conventions conventions)
{
    private readonly Series[] series = [.. layout.Series];
    private readonly ValueColumn[][] columns = [.. layout.Series.Select(one => one.Values.ToArray())];
    private readonly TimeCell[] times =
    [
        .. layout.Series.Select(one => new TimeCell(conventions.DateOrder, Math.Min(one.IntervalSeconds / 4, 30))),
    ];
    private readonly double[] sentinels = [.. settings.Sentinels ?? []];

    // Where a plain number needs no second look; elsewhere -1, which is no cell.
    private readonly int[][] plainColumns =
    [
        .. layout.Series.Select(one =>
            one.Values.Select(value => value.QualityColumn < 0 && settings.Sentinels is null or [] ? value.Column : -1)
                .ToArray()
        ),
    ];
    private readonly byte plainMark = NumberCell.PlainMark(conventions.DecimalMark);
    private readonly int cellsNeeded = layout.Series.SelectMany(one => one.Values).Max(value => value.Column) + 1;
    private readonly CellMemo<int[]> seriesByTag = new();
    private readonly Dictionary<int, CellMemo<bool?>> goodByColumn = [];

    public ParsedSeries[] Parsed { get; } = [.. layout.Series.Select(one => new ParsedSeries(one.Values.Count))];

    public ImportTally Tally { get; } = new();

    public ChunkParser Parse(Chunk chunk)
    {
        using var owned = chunk;
        var all = Enumerable.Range(0, series.Length).ToArray();
        for (var row = new RowReader(chunk); row.Next(); )
        {
            if (row.Line <= layout.LastHeaderLine)
            {
                continue;
            }

            var isData = false;
            foreach (var index in layout.TagColumn < 0 ? all : SeriesOfTag(row))
            {
                isData |= ParseSeries(row, index);
            }

            Tally.Rows += isData ? 1 : 0;
            Tally.SkippedRows += isData || row.IsBlank() ? 0 : 1;
            if (isData && row.Count != layout.Width)
            {
                CheckWidth(row);
            }
        }

        return this;
    }

    private int[] SeriesOfTag(RowReader row) =>
        seriesByTag.Find(row[layout.TagColumn], out var known)
            ? known
            : seriesByTag.Keep(
                row[layout.TagColumn],
                new Header(row[layout.TagColumn].ToArray()) is var tag
                    ?
                    [
                        .. Enumerable
                            .Range(0, series.Length)
                            .Where(index => columns[index][0].Mapping.Names().Any(tag.Is)),
                    ]
                    : []
            );

    private bool ParseSeries(RowReader row, int index)
    {
        var (time, parsed) = (series[index].Time, Parsed[index]);
        if (
            !times[index].TryRead(row[time.Column], row[time.ClockColumn], out var stamp)
            || (time.ClockColumn >= 0 && row[time.ClockColumn].IsEmpty)
        )
        {
            CheckIsNoReading(row, index);
            return false;
        }

        var (at, values, missing) = (parsed.Add(stamp, row.Line), columns[index], 0);
        for (
            var column = row.ReadShortNumbers(plainColumns[index], plainMark, parsed.Values, at);
            column < values.Length;
            column++
        )
        {
            var isPlain = NumberCell.TryReadPlain(row[plainColumns[index][column]], plainMark, out var value);
            missing += !isPlain && double.IsNaN(value = ReadWithCare(row, values[column])) ? 1 : 0;
            parsed.Values[column][at] = value;
        }

        if (missing == values.Length)
        {
            parsed.EmptyRows.Add(at);
        }

        return true;
    }

    private double ReadWithCare(RowReader row, ValueColumn column)
    {
        var cell = row[column.Column];
        var kind = NumberCell.Read(cell, conventions.DecimalMark, out var value, column.Mapping.Unit);
        if (kind == NumberKind.Unclear)
        {
            throw row.Refusal(NumberCell.Refusal(cell, conventions.DecimalMark), Name(column.Column));
        }

        var text = kind == NumberKind.Text ? Header.Decode(cell) : null;
        if (text is not null && column.Channel == Channel.Running && RunningState(text) is { } state)
        {
            (value, text) = (column.Mapping.Unit == "%" ? 100 * state : state, null);
        }

        var reason =
            text is not null ? (text.Length == 0 ? ImportTally.Empty : text)
            : Math.Abs(value) >= MappedChannels.NoValueMagnitude || sentinels.Contains(value) ? ImportTally.Sentinel
            : column.QualityColumn >= 0 && !IsGood(row, column.QualityColumn) ? ImportTally.Flagged
            : null;
        if (reason is null)
        {
            return value;
        }

        Tally.CountMissing(column.Channel, reason, row.Line);
        return reason == ImportTally.Empty ? double.NaN : ParsedSeries.Bad;
    }

    private static double? RunningState(string text) =>
        text.ToLowerInvariant() switch
        {
            "true" or "on" or "running" or "run" or "yes" => 1,
            "false" or "off" or "stopped" or "stop" or "no" => 0,
            _ => null,
        };

    private bool IsGood(RowReader row, int column)
    {
        var memo = goodByColumn.TryGetValue(column, out var existing) ? existing : goodByColumn[column] = new();
        var isGood = memo.Find(row[column], out var known)
            ? known
            : memo.Keep(
                row[column],
                QualityCodes.IsGood(Header.Decode(row[column]), layout.Header[column], settings.GoodQuality)
            );
        return isGood
            ?? throw row.Refusal(
                $"It is not clear whether the quality {Quoted.Text(Header.Decode(row[column]))} is good. List the good entries in readings.goodQuality.",
                Name(column)
            );
    }

    // Unit rows, remarks, totals and a header printed again are passed over. A value that has lost its time is not.
    private void CheckIsNoReading(RowReader row, int index)
    {
        var time = series[index].Time;
        var holdsNumber = columns[index]
            .Any(value => NumberCell.Read(row[value.Column], conventions.DecimalMark, out _) != NumberKind.Text);
        var isUnitRow =
            row.Line <= layout.LastHeaderLine + 2
            && !row[time.Column].ContainsAnyInRange((byte)'0', (byte)'9')
            && columns[index]
                .All(value =>
                    !row[value.Column].ContainsAnyInRange((byte)'0', (byte)'9')
                    || Header.Decode(row[value.Column]) is "1"
                    || NumberCell.Read(row[value.Column], null, out _) == NumberKind.Text
                );
        if (holdsNumber && !isUnitRow && !SummaryRow.Is(row))
        {
            throw row.Refusal(
                time.ClockColumn >= 0 && row[time.ClockColumn].IsEmpty
                    ? "This row has values and no time of day."
                    : times[index].Refusal(row[time.Column], row[time.ClockColumn]),
                Name(time.Column)
            );
        }

        var cells = Enumerable.Range(0, row.Count).Select(column => new Header(row[column].ToArray())).ToList();
        if (
            layout.TagColumn < 0
            && columns[index]
                .Any(value =>
                    cells.FindIndex(cell => value.Mapping.Names().Any(cell.Is)) is >= 0 and var at
                    && cells.Count > 2
                    && cells[at].Key != layout.Header[at].Key
                )
        )
        {
            throw row.Refusal(
                "A second header starts here, with its columns in another order. Split the file at this line."
            );
        }
    }

    private void CheckWidth(RowReader row)
    {
        if (!row.IsBlank(layout.Width))
        {
            throw row.Refusal(SummaryRow.TooManyCells(row.Count, layout.Width));
        }

        if (row.Count < cellsNeeded && layout.Shape != ExportShape.SideBySide)
        {
            // Some programs leave out empty cells at a row's end. A last row that stops short may stop inside a number.
            Tally.ShortRows += row.IsTerminated
                ? 1
                : throw row.Refusal(
                    $"The file stops in the middle of this row, after {row.Count} of {layout.Width} cells. Export it again, or remove the row."
                );
        }
    }

    private string Name(int column) =>
        layout.Header[column].Text is { Length: > 0 } name ? Quoted.Text(name) : $"{column + 1}";

    /// <summary>Remembers what the few distinct entries of a tag or quality column mean.</summary>
    private sealed class CellMemo<T>
    {
        private readonly Dictionary<int, (byte[] Cell, T Meaning)> known = [];

        public bool Find(ReadOnlySpan<byte> cell, out T meaning)
        {
            var found = known.TryGetValue(HashOf(cell), out var entry) && cell.SequenceEqual(entry.Cell);
            meaning = entry.Meaning;
            return found;
        }

        public T Keep(ReadOnlySpan<byte> cell, T meaning) => (known[HashOf(cell)] = (cell.ToArray(), meaning)).Meaning;

        private static int HashOf(ReadOnlySpan<byte> cell)
        {
            var hash = default(HashCode);
            hash.AddBytes(cell);
            return hash.ToHashCode();
        }
    }
}
