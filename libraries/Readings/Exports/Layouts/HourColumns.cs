using System.Text.RegularExpressions;
using Ostwald.Tables.Cells;
using Ostwald.Tables.Rows;

namespace Ostwald.Readings.Exports.Layouts;

/// <summary>
/// Finds the time of day beside a column of dates, where it is an hour's number or has dots for colons. Both look like
/// readings, so the header must say that they are not.
/// </summary>
internal static partial class HourColumns
{
    /// <param name="column">The one that the mapping names. It may hold the dates or the hours.</param>
    public static TimeColumns? Find(HeadRow titles, int column, List<HeadRow> sample)
    {
        var columns = Enumerable.Range(0, titles.Cells.Count).OrderBy(other => Math.Abs(other - column)).ToList();
        if (TimeCell.HasOnlyDates(column, sample))
        {
            var clock = columns.Skip(1).FirstOrDefault(other => HoldsHours(titles[other], other, column, sample), -1);
            return clock < 0 ? null : new TimeColumns(column, clock);
        }

        if (sample.Exists(row => row[column].IsTime && !row[column].IsNumber))
        {
            return null;
        }

        var date = columns
            .Skip(1)
            .FirstOrDefault(
                other => HoldsHours(titles[column], column, other, sample) && IsDateColumn(titles, other, sample),
                -1
            );
        return date < 0 ? null : new TimeColumns(date, column);
    }

    private static bool IsDateColumn(HeadRow titles, int column, List<HeadRow> sample) =>
        TimeCell.HasOnlyDates(column, sample)
        && (CommonHeaders.IsTime(titles[column]) || sample.TrueForAll(row => !row[column].IsNumber));

    private static bool HoldsHours(Header title, int column, int dateColumn, List<HeadRow> sample)
    {
        if (
            !CommonHeaders.IsHour(title)
            && !CommonHeaders.IsTime(title)
            && !title.Key.Contains("hour", StringComparison.Ordinal)
        )
        {
            return false;
        }

        var entries = sample
            .Where(row => row[dateColumn].IsTime)
            .Select(row => row[column])
            .Where(cell => cell.Text.Length > 0)
            .ToList();
        var isPlainlyHour = CommonHeaders.IsHour(title) || CommonHeaders.IsTime(title);
        var numbers = entries.ConvertAll(cell => HourLabel.Of(cell.Text));

        // "Operating hours" and the like hold other numbers, which do not count up.
        var areNumbers = numbers.TrueForAll(hour => hour <= 25) && (isPlainlyHour || numbers.Distinct().Count() > 2);

        // A spreadsheet's 0.25 is six o'clock, so some dotted clock must be later than that.
        var areDotted =
            isPlainlyHour
            && entries.TrueForAll(cell => Dotted().IsMatch(cell.Text))
            && entries.Exists(cell => !cell.Text.StartsWith("0.", StringComparison.Ordinal));
        return entries.Count > 0
            && (areNumbers || areDotted || (isPlainlyHour && entries.TrueForAll(cell => cell.IsClock)));
    }

    [GeneratedRegex(@"^\d\d?\.[0-5]\d(\.[0-5]\d([.,]\d+)?)?( \S+)?$")]
    private static partial Regex Dotted();
}
