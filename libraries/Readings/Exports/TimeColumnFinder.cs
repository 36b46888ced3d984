using Ostwald.Readings.Exports.Layouts;
using Ostwald.Readings.Exports.Meaning;
using Ostwald.Readings.Mappings;
using Ostwald.Tables.Cells;
using Ostwald.Tables.Rows;

namespace Ostwald.Readings.Exports;

/// <summary>Finds the columns that hold a series' timestamps.</summary>
/// <param name="mappedName">What the mapping calls the time column.</param>
internal sealed class TimeColumnFinder(ExportHead head, string mappedName)
{
    private readonly string mappedKey = StatedZone.KeyWithoutZone(mappedName);

    public bool IsTimeHeader(Header cell) => IsNamed(cell) || IsGeneric(cell);

    /// <summary>
    /// The times that belong to this value column alone, if it has any. Side by side, a series' times stand to the left
    /// of its values.
    /// </summary>
    public TimeColumns? Own(HeadRow titles, ValueColumn value)
    {
        var column = NamedAfter(titles, value)
            ?? RepeatedBefore(titles, value.Column)
            ?? UntitledBefore(titles, value.Column);
        return column is null ? null : WithClock(titles, column.Value);
    }

    /// <summary>
    /// The times of the whole row. A generic name in the mapping matches any generic header. A particular name must be
    /// there, unless the format names the column itself.
    /// </summary>
    public TimeColumns Shared(HeadRow titles, HeadRow header, bool formatNamesIt)
    {
        var named = titles.Where(IsNamed);
        if (named.Count > 0)
        {
            return WithClock(titles, named[0]);
        }

        var generic = titles.Where(IsGeneric);
        var isDateBesideClock = generic is [var first, var second] && second == first + 1;
        var acceptsGeneric =
            formatNamesIt || isDateBesideClock || titles != header || CommonHeaders.IsTimeKey(Header.KeyOf(mappedName));
        if (!acceptsGeneric || generic.Count == 0)
        {
            throw head.MissingColumn(titles, mappedName);
        }

        return WithClock(titles, generic[0]);
    }

    public bool IsNamed(Header cell) =>
        cell.Is(mappedName)
        || (
            cell.Reader.ReadsMoreForms
            && StatedZone.KeyWithoutZone(cell.Text) is { Length: > 0 } key
            && key == mappedKey
        );

    private static bool IsGeneric(Header cell) =>
        CommonHeaders.IsTime(cell)
        || (cell.Reader.ReadsMoreForms && CommonHeaders.IsTimeKey(StatedZone.KeyWithoutZone(cell.Text)));

    /// <summary>A column such as "N2O Time".</summary>
    private static int? NamedAfter(HeadRow titles, ValueColumn value)
    {
        var named = titles.Where(cell => value.Mapping.Names().Any(name => CommonHeaders.IsTimeOf(cell, name)));
        return named.Count > 0 ? named[0] : null;
    }

    /// <summary>The nearest to the left of several columns such as "Time1" and "Time2".</summary>
    private int? RepeatedBefore(HeadRow titles, int valueColumn)
    {
        var repeated = titles
            .Where(IsTimeHeader)
            .GroupBy(column => CommonHeaders.WithoutNumber(titles[column].Key))
            .FirstOrDefault(group => group.Count() > 1);
        if (repeated is null || repeated.First() >= valueColumn)
        {
            return null;
        }

        return repeated.Last(column => column < valueColumn);
    }

    /// <summary>The column just to the left, if it holds times and one of the two has no title.</summary>
    private int? UntitledBefore(HeadRow titles, int valueColumn)
    {
        var left = valueColumn - 1;
        var oneIsUntitled = titles[valueColumn].Text is "" || titles[left].Text is "";
        return left >= 0 && oneIsUntitled && HoldsTimes(titles, left) ? left : null;
    }

    // A plain number can pass for a time, so it counts only under a time's title.
    private bool HoldsTimes(HeadRow titles, int column) =>
        head.SampleBelow(titles)
            .Select(row => row[column])
            .Where(cell => cell.IsTime)
            .Any(cell => IsTimeHeader(titles[column]) || cell.Bytes.Contains((byte)':'));

    /// <summary>
    /// Where the date and the time of day have a column each, <paramref name="column"/> may be either.
    /// </summary>
    private TimeColumns WithClock(HeadRow titles, int column)
    {
        var sample = head.SampleBelow(titles).ToList();
        if (sample.Exists(row => row[column].IsClock))
        {
            int[] neighbours = [column - 1, column + 1];
            foreach (var dateColumn in neighbours)
            {
                if (TimeCell.ClockColumnBeside(dateColumn, sample) >= 0)
                {
                    return new TimeColumns(dateColumn, column);
                }
            }
        }

        var beside = TimeCell.ClockColumnBeside(column, sample);
        var other =
            beside < 0 && titles[column].Reader.ReadsMoreForms ? HourColumns.Find(titles, column, sample) : null;
        return other ?? new TimeColumns(column, beside);
    }
}
