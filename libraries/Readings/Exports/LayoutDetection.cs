using Ostwald.Contracts.Readings;
using Ostwald.Contracts.Refusals;
using Ostwald.Readings.Exports.Layouts;
using Ostwald.Readings.Exports.Meaning;
using Ostwald.Readings.Mappings;
using Ostwald.Tables.Cells;
using Ostwald.Tables.Files;
using Ostwald.Tables.Rows;

namespace Ostwald.Readings.Exports;

/// <summary>Finds a table's header below any titles, and from it the table's shape and series.</summary>
internal sealed class LayoutDetection
{
    private const int MaxStackedRows = 3;

    private readonly Table table;
    private readonly Mapping mapping;
    private readonly ExportHead head;
    private readonly TimeColumnFinder times;
    private readonly ValueColumnFinder values;

    public LayoutDetection(Table table, Mapping mapping)
    {
        this.table = table;
        this.mapping = mapping;
        head = new ExportHead(table.Name, table.Head());
        times = new TimeColumnFinder(head, mapping.Readings.Time.Column);
        values = new ValueColumnFinder(head, mapping);
    }

    public bool IsEmpty => head.Rows.Count == 0;

    /// <summary>Null when no row names a mapped column.</summary>
    public ExportLayout? Detect()
    {
        if (FindColumns() is not { } layout)
        {
            return null;
        }

        if (!table.Reader.ChecksMeaning)
        {
            return layout.WithValues(value =>
                value with
                {
                    Flags = FlagColumns.ByHeader(value, layout, mapping.Readings),
                }
            );
        }

        var labelled = new HeaderLabels(head, layout, mapping).Check();
        var zoned = StatedZone.Find(head, labelled, mapping);
        return new OtherColumns(table, head, zoned, mapping).Account();
    }

    /// <summary>Refuses this table if it starts straight with rows of <paramref name="layout"/>.</summary>
    public void RefuseIfContinues(ExportLayout layout, ReaderVersion reader)
    {
        var sheet = new HeaderlessSheet(table, head.Rows, reader);
        foreach (var series in layout.Series)
        {
            sheet.RefuseIfReadings(series.Time.Column, [.. series.Values.Select(value => value.Column)]);
        }
    }

    public BadInputException NoHeader()
    {
        var cause = $"No row here has any of the mapped columns {Quoted.List(mapping.ColumnNames())}.";
        if (IsEmpty)
        {
            return head.Refusal($"{cause} The file is empty.", line: 1);
        }

        var header = head.Rows.TakeWhile(row => !ExportHead.IsData(row)).MaxBy(row => row.Cells.Count);
        var found = header is null
            ? "No header stands above the rows of data. Export the file with one."
            : $"Line {header.Line} has {Quoted.List(header.Cells.Select(cell => cell.Text))}.";
        return head.Refusal($"{cause} {found}", (header ?? head.Rows[0]).Line);
    }

    private ExportLayout? FindColumns()
    {
        var candidates = head.Rows.Take(FileLimits.MaxHeaderLine).ToList();
        var tagged = new TaggedLayouts(table, head, mapping, times);
        if (table.Reader.ReadsMoreForms && tagged.DayByHour() is { } dayByHour)
        {
            return dayByHour;
        }

        if (candidates.Find(IsCompleteHeader) is { } complete)
        {
            return Wide(complete);
        }

        if (table.Reader.ReadsMoreForms && tagged.Long(candidates, CountMapped) is { } anyLong)
        {
            return anyLong;
        }

        if (candidates.Find(IsLongHeader) is { } longHeader)
        {
            return Long(longHeader);
        }

        // A title may name a column too, so of equal rows the one with a time column wins.
        var best = candidates.MaxBy(row => (CountMapped(row), HasTime(row)));
        return best is not null && CountMapped(best) > 0 ? Wide(best) : null;
    }

    private bool IsCompleteHeader(HeadRow row) => CountMapped(row) == mapping.Columns().Count() && HasTime(row);

    private bool IsLongHeader(HeadRow row) =>
        row.Cells.Any(CommonHeaders.IsTag)
        && row.Cells.Any(CommonHeaders.IsValue)
        && CountMapped(row) == 0
        && HasTime(row);

    private bool HasTime(HeadRow row) => row.Cells.Any(times.IsTimeHeader);

    private int CountMapped(HeadRow row)
    {
        if (row.Cells.All(LooksLikeData))
        {
            return 0;
        }

        return mapping.Columns().Count(channel => values.ColumnsNamed(row, channel).Count > 0);
    }

    /// <summary>A cell that is empty, or that starts with a digit and is not a mapped column's exact name.</summary>
    private bool LooksLikeData(Header cell)
    {
        if (cell.Bytes.IsEmpty)
        {
            return true;
        }

        return char.IsAsciiDigit((char)cell.Bytes[0])
            && !mapping.Readings.Channels.Values.Any(mapped => mapped.Column == cell.Text);
    }

    private ExportLayout Long(HeadRow header)
    {
        var time = times.Shared(header, header, formatNamesIt: true);
        var tagColumn = header.Where(CommonHeaders.IsTag)[0];
        var valueColumn = header.Where(CommonHeaders.IsValue)[0];
        var qualityColumn = header.Where(CommonHeaders.IsQuality).FirstOrDefault(-1);
        var series = new List<Series>();
        foreach (var channel in mapping.Columns())
        {
            var value = new ValueColumn(channel, mapping.Readings.Channels[channel], valueColumn, qualityColumn);
            series.Add(new Series(time, [value], mapping.StatedIntervalSeconds(channel)));
        }

        return new ExportLayout(ExportShape.Long, header, header.Line, header.Cells.Count, series, tagColumn);
    }

    private ExportLayout Wide(HeadRow header)
    {
        header = table.Reader.ReadsMoreForms ? WithStackedTitles(header) : header;
        var titles = TitlesOf(header);
        var found = mapping
            .Columns()
            .Select(channel => values.Find(header, titles, channel))
            .OfType<ValueColumn>()
            .ToList();

        TimeColumns TimeOf(ValueColumn value) =>
            times.Own(titles, value) ?? times.Shared(titles, header, formatNamesIt: head.IsCampbell);

        var series = found
            .GroupBy(value =>
                (
                    Time: TimeOf(value),
                    IntervalSeconds: mapping.StatedIntervalSeconds(value.Channel),
                    HasPoints: mapping.HasPoints(value.Channel)
                )
            )
            .Select(group => new Series(group.Key.Time, [.. group], group.Key.IntervalSeconds))
            .ToList();
        var shape = series.DistinctBy(one => one.Time).Count() > 1 ? ExportShape.SideBySide : ExportShape.Wide;
        // Under a merged cell, a second row of titles may reach further than the first.
        var labels = table.Reader.ReadsMoreForms ? head.LabelsBelow(titles) : [];
        var width = labels.Append(header).Append(titles).Max(row => row.Cells.Count);
        return new ExportLayout(shape, header, titles.Line, width, series) { Titles = titles };
    }

    /// <summary>In a header of several rows, the time's title may stand in another row than the tags.</summary>
    private HeadRow WithStackedTitles(HeadRow header)
    {
        var neighbours = head.Above(header).Take(MaxStackedRows).Concat(head.LabelsBelow(header).Take(MaxStackedRows));
        bool FillsBlanks(HeadRow row) =>
            HasTime(row) && row.Where(times.IsTimeHeader).TrueForAll(column => header[column].Text is "");
        if (HasTime(header) || TitlesOf(header) != header || neighbours.FirstOrDefault(FillsBlanks) is not { } other)
        {
            return header;
        }

        var columns = Enumerable.Range(0, Math.Max(header.Cells.Count, other.Cells.Count));
        bool IsOfTime(Header cell) => times.IsTimeHeader(cell) || CommonHeaders.IsHour(cell);
        return header with
        {
            Cells =
            [
                .. columns.Select(column =>
                    header[column].Text is "" && IsOfTime(other[column]) ? other[column] : header[column]
                ),
            ],
        };
    }

    /// <summary>
    /// The row that says what each column holds. It is the header itself, except that PI writes each tag above its own
    /// pair of "Timestamp, Value".
    /// </summary>
    private HeadRow TitlesOf(HeadRow header)
    {
        var below = head.Below(header).FirstOrDefault();
        return below is not null && below.Cells.Any(CommonHeaders.IsValue) && HasTime(below) ? below : header;
    }
}
