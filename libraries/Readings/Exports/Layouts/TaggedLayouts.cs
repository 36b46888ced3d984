using System.Text;
using Ostwald.Contracts.Readings;
using Ostwald.Readings.Exports.Meaning;
using Ostwald.Readings.Mappings;
using Ostwald.Tables.Cells;
using Ostwald.Tables.Files;
using Ostwald.Tables.Rows;

namespace Ostwald.Readings.Exports.Layouts;

/// <summary>Finds the layouts in which a row's tag, and not a column's header, names the channel.</summary>
internal sealed class TaggedLayouts(Table table, ExportHead head, Mapping mapping, TimeColumnFinder times)
{
    private const int HoursInDay = 24;

    private readonly TagColumnFinder tags = new(table, head, mapping);

    /// <summary>Null unless some column below a header holds the mapped tags.</summary>
    /// <param name="countMapped">How many mapped channels a row names.</param>
    public ExportLayout? Long(List<HeadRow> candidates, Func<HeadRow, int> countMapped)
    {
        var header = candidates
            .Where(row => row.Cells.Count > 2 && row.Cells.Any(times.IsTimeHeader) && countMapped(row) == 0)
            .MaxBy(row => (row.Cells.Any(times.IsNamed), row.Cells.Count(cell => cell.Text.Length > 0)));

        // Tags above or below the header, in a row without a time, head columns of their own.
        var hasWideHeader = candidates.Exists(row =>
            countMapped(row) > 0
            && !row.Cells.Any(cell => cell.IsTime)
            && row.Cells.Count(cell => cell.Text.Length > 0) > 1
        );
        if (header is null)
        {
            return null;
        }

        var time = times.Shared(header, header, formatNamesIt: true);
        var columns = Enumerable.Range(0, header.Cells.Count).Except([time.Column, time.ClockColumn]).ToList();
        var mayBeLong = !hasWideHeader || header.Cells.Any(CommonHeaders.IsTag);
        if (
            columns.Count < 2
            || tags.Find(header, time.Column, columns, searchesAll: !hasWideHeader) is not { } tagColumn
            || !(mayBeLong || HasTagsWithTimes(header, tagColumn, time))
        )
        {
            return null;
        }

        columns.Remove(tagColumn);
        var values = new LongValueFinder(table, head, header, tagColumn, columns);
        Series SeriesOf(Channel channel)
        {
            var mapped = mapping.Readings.Channels[channel];
            var value = new ValueColumn(channel, mapped, values.Find(mapped, mapping.Readings), QualityColumn: -1);
            return new Series(time, [value], mapping.StatedIntervalSeconds(channel));
        }

        return new ExportLayout(
            ExportShape.Long,
            header,
            header.Line,
            header.Cells.Count,
            [.. mapping.Columns().Select(SeriesOf)],
            tagColumn
        );
    }

    /// <summary>Null unless a header has a column for each hour of the day.</summary>
    public ExportLayout? DayByHour()
    {
        var header = head
            .Rows.Take(FileLimits.MaxHeaderLine)
            .FirstOrDefault(row =>
                row.Cells.Count > HoursInDay && row.Cells.Any(times.IsTimeHeader) && HourColumnsOf(row) is not null
            );
        if (header is null)
        {
            return null;
        }

        var hours = HourColumnsOf(header)!;
        CheckNoExtraHour(header, hours);
        var dateColumn = header.Where(times.IsNamed).Concat(header.Where(times.IsTimeHeader)).First();
        var others = Enumerable.Range(0, hours[0]).Where(column => column != dateColumn).ToList();
        var tagColumn = tags.Find(header, dateColumn, others, searchesAll: true);
        var channels = tagColumn is null ? ChannelsInTitle(header) : [.. mapping.Columns()];

        // Some reports put a flag after each hour's value.
        var hasFlags = hours[1] - hours[0] == 2;
        Series SeriesOf(Channel channel, int hour)
        {
            var value = new ValueColumn(
                channel,
                mapping.Readings.Channels[channel],
                hours[hour],
                hasFlags ? hours[hour] + 1 : -1
            );
            return new Series(
                new TimeColumns(dateColumn, -1) { HoursAfterMidnight = hour },
                [value],
                mapping.StatedIntervalSeconds(channel)
            );
        }

        var series = channels.SelectMany(_ => Enumerable.Range(0, HoursInDay), SeriesOf).ToList();
        return series.Count == 0
            ? null
            : new ExportLayout(ExportShape.DayByHour, header, header.Line, header.Cells.Count, series, tagColumn ?? -1);
    }

    // They run from 0 to 23 or from 1 to 24, and the last may be written 00:00.
    private static List<int>? HourColumnsOf(HeadRow row)
    {
        var columns = row.Where(cell => HourLabel.OfHeader(cell.Text) is not null).Take(HoursInDay).ToList();
        var labels = columns.ConvertAll(column => HourLabel.OfHeader(row[column].Text)!.Value);
        var isWholeDay =
            labels.Count == HoursInDay
            && labels[0] <= 1
            && labels.Index().All(label => label.Item % HoursInDay == (labels[0] + label.Index) % HoursInDay);
        return isWholeDay ? columns : null;
    }

    private bool HasTagsWithTimes(HeadRow header, int tagColumn, TimeColumns time)
    {
        var names = mapping.Readings.Channels.Values.SelectMany(mapped => mapped.Names()).ToList();
        return head.Below(header)
            .Any(row => row[time.Column].IsTime && !row[tagColumn].IsNumber && names.Exists(row[tagColumn].Is));
    }

    // On the day that has 25, the columns count the hours that have passed, and no longer follow the clock.
    private void CheckNoExtraHour(HeadRow header, List<int> hours)
    {
        var extra = header.Where(cell => HourLabel.OfHeader(cell.Text) is not null).Except(hours).ToList();
        foreach (var row in extra.Count == 0 ? [] : table.Rows(header.Line))
        {
            if (extra.Exists(column => NumberCell.Read(row[column], null, out _) != NumberKind.Text))
            {
                throw row.Refusal(
                    "This day has 25 hours. Export it in standard time all year, and set readings.time.zone."
                );
            }
        }
    }

    /// <summary>A sheet for each signal names it in a title, or in the sheet's own name.</summary>
    private List<Channel> ChannelsInTitle(HeadRow header)
    {
        var cells = head.Above(header)
            .SelectMany(row => row.Cells)
            .Select(cell => cell.Text)
            .Append(table.SheetName ?? "");
        var titles = cells
            .SelectMany(text => text.Split(':').Prepend(text))
            .Select(text => new Header(Encoding.UTF8.GetBytes(text.Trim()), table.Reader))
            .ToList();
        var named = mapping
            .Columns()
            .Where(channel => titles.Exists(title => mapping.Readings.Channels[channel].Names().Any(title.Is)))
            .ToList();
        if (named is not [var only])
        {
            return [];
        }

        var labels = new ColumnLabels(mapping);
        if (
            titles
                .Select(title => labels.Disagreement(only, title.Text, LabelKind.Mention))
                .FirstOrDefault(cause => cause is not null) is
            { } cause
        )
        {
            throw head.Refusal(cause, header.Line);
        }

        return named;
    }
}
