using Ostwald.Contracts.Readings;
using Ostwald.Contracts.Refusals;
using Ostwald.Plants.Numbers;
using Ostwald.Readings.Mappings;
using Ostwald.Tables.Cells;
using Ostwald.Tables.Files;
using Ostwald.Tables.Rows;

namespace Ostwald.Readings.Exports;

/// <summary>Finds the header below any titles, and in it the mapped columns, their times and their quality flags.</summary>
internal sealed class LayoutDetection(Table table, Mapping mapping)
{
    private readonly IReadOnlyList<HeadRow> head = table.Head();

    public bool IsEmpty => head.Count == 0;

    /// <summary>Null when no row names a mapped column.</summary>
    public ExportLayout? Detect()
    {
        // A title may name a column too, so of equal rows the one with a time column wins.
        var candidates = head.Take(FileLimits.MaxHeaderLine).ToList();
        if (
            candidates.Find(row => CountMapped(row) == mapping.Columns().Count() && row.Cells.Any(IsAnyTime)) is
            { } complete
        )
        {
            return Wide(complete);
        }

        return candidates.Find(row =>
                row.Cells.Any(CommonHeaders.IsTag)
                && row.Cells.Any(CommonHeaders.IsValue)
                && CountMapped(row) == 0
                && row.Cells.Any(IsAnyTime)
            )
                is { } tagged
                ? Long(tagged)
            : candidates.MaxBy(row => (CountMapped(row), row.Cells.Any(IsAnyTime))) is { } header
            && CountMapped(header) > 0
                ? Wide(header)
            : null;
    }

    /// <summary>Whether this table starts straight with rows like <paramref name="layout"/>'s, as a sheet does that another overflowed into.</summary>
    public bool Continues(ExportLayout layout) =>
        head is [var first, ..]
        && layout.Series.Any(series =>
            TimeCell.LooksLikeOne(first[series.Time.Column].Bytes)
            && series.Values.Any(value =>
                head.Take(20).Any(row => NumberCell.Read(row[value.Column].Bytes, null, out _) != NumberKind.Text)
            )
        );

    public BadInputException NoHeader() =>
        new(
            $"No row here has any of the mapped columns {Quoted.List(mapping.Columns().Select(channel => mapping.Readings.Channels[channel].Column!))}."
                + (
                    IsEmpty
                        ? " The file is empty."
                        : $" The first row has {Quoted.List(head[0].Cells.Select(cell => cell.Text))}."
                ),
            new Place(table.Name, IsEmpty ? 1 : head[0].Line)
        );

    private int CountMapped(HeadRow row) =>
        row.Cells.All(cell =>
            cell.Bytes is [] or [>= (byte)'0' and <= (byte)'9', ..]
            && !mapping.Readings.Channels.Values.Any(column => column.Column == cell.Text)
        )
            ? 0
            : mapping.Columns().Count(channel => ColumnsOf(row, channel).Count > 0);

    private List<int> ColumnsOf(HeadRow row, Channel channel)
    {
        var names = mapping.Readings.Channels[channel].Names().ToList();
        return row.Where(cell => names.Contains(cell.Text)) is { Count: > 0 } exact
            ? exact
            : row.Where(cell => names.Any(name => cell.Is(name) || CommonHeaders.IsValueOf(cell, name)));
    }

    private bool IsAnyTime(Header cell) => cell.Is(mapping.Readings.Time.Column) || CommonHeaders.IsTime(cell);

    private ExportLayout Long(HeadRow header)
    {
        var time = TimeOf(header, header, anyName: true);
        var (value, quality) = (
            header.Where(CommonHeaders.IsValue)[0],
            header.Where(CommonHeaders.IsQuality).FirstOrDefault(-1)
        );
        var series = mapping
            .Columns()
            .Select(channel => new Series(
                time,
                [new ValueColumn(channel, mapping.Readings.Channels[channel], value, quality)],
                mapping.IntervalSeconds(channel)
            ));
        return new ExportLayout(
            ExportShape.Long,
            header,
            header.Line,
            header.Cells.Count,
            [.. series],
            header.Where(CommonHeaders.IsTag)[0]
        );
    }

    private ExportLayout Wide(HeadRow header)
    {
        // PI writes each tag above its own pair of "Timestamp, Value".
        var below = head.FirstOrDefault(row => row.Line > header.Line);
        var titles =
            below is not null && below.Cells.Any(CommonHeaders.IsValue) && below.Cells.Any(IsAnyTime) ? below : header;
        var found = mapping
            .Columns()
            .Select(channel => ValueOf(header, titles, channel))
            .OfType<ValueColumn>()
            .ToList();
        var series = found
            .GroupBy(value =>
                (
                    Time: OwnTimeOf(titles, value) ?? TimeOf(titles, header, IsCampbell),
                    Interval: mapping.IntervalSeconds(value.Channel)
                )
            )
            .Select(group => new Series(group.Key.Time, [.. group], group.Key.Interval))
            .ToList();
        var shape = series.DistinctBy(one => one.Time).Count() > 1 ? ExportShape.SideBySide : ExportShape.Wide;
        return new ExportLayout(shape, header, titles.Line, Math.Max(header.Cells.Count, titles.Cells.Count), series);
    }

    private bool IsCampbell => head[0][0].Text is "TOA5" or "TOACI1";

    private ValueColumn? ValueOf(HeadRow header, HeadRow titles, Channel channel)
    {
        var mapped = mapping.Readings.Channels[channel];
        var columns = ColumnsOf(header, channel);
        if (titles != header)
        {
            columns =
            [
                .. columns
                    .Select(column => titles.Where(CommonHeaders.IsValue).FirstOrDefault(value => value >= column, -1))
                    .Where(value => value >= 0)
                    .Distinct(),
            ];
        }

        if (columns is not [var column])
        {
            return columns.Count == 0
                ? null
                : throw new BadInputException(
                    $"{columns.Count} columns are called {Quoted.Text(mapped.Column)}. Rename all but one.",
                    new Place(table.Name, header.Line)
                );
        }

        // DataLink leaves the header over the values blank, and puts the tag over their times.
        if (
            header[column + 1].Text is ""
            && DataRows(titles)
                .Any(row => row[column].Bytes.Contains((byte)':') && TimeCell.LooksLikeOne(row[column].Bytes))
        )
        {
            column++;
        }

        CheckUnit(titles, column, channel, mapped);
        return new ValueColumn(channel, mapped, column, QualityOf(titles, column, mapped));
    }

    private int QualityOf(HeadRow titles, int column, ChannelMapping mapped)
    {
        if (mapped.QualityColumn is { } stated)
        {
            return titles.Where(cell => cell.Is(stated)) is [var named, ..] ? named : throw Missing(titles, stated);
        }

        // One bare "Quality" speaks for the whole row; several each speak for the column before them. A bare "Status" may be about anything.
        var bare = titles.Where(cell =>
            CommonHeaders.IsQuality(cell) && !mapping.Readings.Channels.Values.Any(other => other.Names().Any(cell.Is))
        );
        return titles.Where(cell => mapped.Names().Any(name => CommonHeaders.IsQualityOf(cell, name))) is [var own, ..]
                ? own
            : bare is [var only]
            && (
                titles[only].Key is "quality" or "validity"
                || DataRows(titles).Any(row => QualityCodes.IsVerdict(row[only].Text))
            )
                ? only
            : bare.Count > 1 && bare.Contains(column + 1) ? column + 1
            : -1;
    }

    // A header or a unit row that states another unit than the mapping would scale every reading wrongly.
    private void CheckUnit(HeadRow titles, int column, Channel channel, ChannelMapping mapped)
    {
        var unit = Units.Get(channel, mapped.Unit);
        var unitRows = head.Where(row => row.Line > titles.Line)
            .TakeWhile(row => !row.Cells.Any(cell => TimeCell.LooksLikeOne(cell.Bytes)));
        foreach (
            var (line, text) in unitRows
                .Select(row => (row.Line, row[column].Unit ?? row[column].Text))
                .Prepend((titles.Line, mapped.Names().Contains(titles[column].Text) ? "" : titles[column].Unit ?? ""))
        )
        {
            if (StatedUnits.Contradicts(text, channel, unit))
            {
                throw new BadInputException(
                    $"This file gives the column in {Quoted.Printable(text)}, but {MappingCheck.SettingOf(channel)}.unit is {unit.Name}.",
                    new Place(table.Name, line, Quoted.Text(mapped.Column))
                );
            }
        }
    }

    // Side by side, a series' times stand to the left of its values.
    private TimeColumns? OwnTimeOf(HeadRow titles, ValueColumn value)
    {
        bool HoldsTimes(int column) =>
            column >= 0
            && DataRows(titles)
                .Any(row =>
                    TimeCell.LooksLikeOne(row[column].Bytes)
                    && (IsAnyTime(titles[column]) || row[column].Bytes.Contains((byte)':'))
                );
        var named = titles.Where(cell => value.Mapping.Names().Any(name => CommonHeaders.IsTimeOf(cell, name)));
        var alike = titles
            .Where(IsAnyTime)
            .GroupBy(column => titles[column].Key.TrimEnd("0123456789".ToCharArray()))
            .FirstOrDefault(group => group.Count() > 1)
            ?.ToList();
        var column =
            named is [var own, ..] ? own
            : alike?.FindLast(time => time < value.Column) is { } left && alike[0] < value.Column ? left
            : (titles[value.Column].Text is "" || titles[value.Column - 1].Text is "") && HoldsTimes(value.Column - 1)
                ? value.Column - 1
            : -1;
        return column < 0 ? null : WithClock(titles, column);
    }

    // A generic name in the mapping matches any generic header. A particular one must be there, unless the format fixes its own.
    private TimeColumns TimeOf(HeadRow titles, HeadRow header, bool anyName)
    {
        var name = mapping.Readings.Time.Column;
        var generic = titles.Where(CommonHeaders.IsTime);
        var isSplit = generic is [var first, var second] && second == first + 1;
        var columns =
            titles.Where(cell => cell.Is(name)) is { Count: > 0 } named ? named
            : anyName || isSplit || titles != header || CommonHeaders.IsTimeKey(Header.KeyOf(name)) ? generic
            : [];
        return columns is [var column, ..] ? WithClock(titles, column) : throw Missing(titles, name);
    }

    private TimeColumns WithClock(HeadRow titles, int column)
    {
        if (
            DataRows(titles).Any(row => TimeCell.IsClockOnly(row[column].Bytes))
            && new[] { column - 1, column + 1 }
                .Where(date => TimeCell.ClockColumnBeside(date, DataRows(titles)) >= 0)
                .ToList()
                is [var date, ..]
        )
        {
            return new TimeColumns(date, column);
        }

        return new TimeColumns(column, TimeCell.ClockColumnBeside(column, DataRows(titles)));
    }

    private IEnumerable<HeadRow> DataRows(HeadRow titles) => head.Where(row => row.Line > titles.Line).Take(20);

    private BadInputException Missing(HeadRow header, string name) =>
        new(
            $"The column {Quoted.Text(name)} is missing. The header has {Quoted.List(header.Cells.Select(cell => cell.Text))}.",
            new Place(table.Name, header.Line)
        );
}
