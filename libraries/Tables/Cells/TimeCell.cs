using System.Globalization;
using System.Text;
using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Readings;
using Ostwald.Contracts.Refusals;
using Ostwald.Tables.Rows;

namespace Ostwald.Tables.Cells;

/// <summary>Reads one column's timestamps. It remembers the last date, so each thread needs its own.</summary>
/// <param name="snapSeconds">How far a spreadsheet serial that has lost decimals may be moved to a round time.</param>
public sealed class TimeCell(DateOrder? order, double snapSeconds)
{
    private const int SerialOf1970 = 25569;
    private const int FirstSerial = 18264;
    private const int LastSerial = 91676;

    private static readonly int DayNumberOf1970 = new DateOnly(1970, 1, 1).DayNumber;
    private static readonly string[] PackedForms =
    [
        "yyyyMMddHHmmss",
        "yyyyMMddHHmm",
        "yyyyMMdd'T'HHmmss",
        "yyyyMMdd'T'HHmmss'Z'",
        "yyyyMMdd HHmmss",
    ];

    private byte[] lastDate = [];
    private byte[]? lastEnding;
    private long lastMidnight;
    private long lastFraction;
    private int lastOffset;

    /// <summary>Whether a cell could be a timestamp, before the file's conventions are known.</summary>
    public static bool LooksLikeOne(ReadOnlySpan<byte> cell) =>
        new TimeCell(DateOrder.DayFirst, 0).TryRead(cell, [], out _)
        || new TimeCell(DateOrder.MonthFirst, 0).TryRead(cell, [], out _);

    public static bool IsClockOnly(ReadOnlySpan<byte> cell) => ClockText.TryRead(cell, out _, out _);

    /// <summary>The column with the time of day, when <paramref name="dateColumn"/> has only dates; else -1.</summary>
    public static int ClockColumnBeside(int dateColumn, IEnumerable<HeadRow> rows)
    {
        var dated = rows.Where(row => LooksLikeOne(row[dateColumn].Bytes)).ToList();
        var reader = new TimeCell(DateOrder.DayFirst, 0);
        var onlyDates =
            dated.Count > 0
            && dated.All(row =>
                !reader.TryRead(row[dateColumn].Bytes, [], out var stamp)
                || stamp.ClockMilliseconds % Stamp.DayMilliseconds == 0
            );
        return onlyDates
            ? new[] { dateColumn + 1, dateColumn - 1 }.FirstOrDefault(
                column => dated.Any(row => IsClockOnly(row[column].Bytes)),
                -1
            )
            : -1;
    }

    /// <summary>Where the digits before the first colon start, or the cell's length.</summary>
    public static int ClockStart(ReadOnlySpan<byte> cell) =>
        cell.IndexOf((byte)':') is >= 0 and var colon
            ? cell[..colon].LastIndexOfAnyExceptInRange((byte)'0', (byte)'9') + 1
            : cell.Length;

    /// <summary><paramref name="clock"/> is the time of day where that has a column of its own, and otherwise empty.</summary>
    public bool TryRead(ReadOnlySpan<byte> cell, ReadOnlySpan<byte> clock, out Stamp stamp)
    {
        if (!TryReadOne(cell, out stamp) || clock.IsEmpty)
        {
            return stamp != default;
        }

        var isClock = ClockText.TryRead(clock, out var milliseconds, out var offset);
        var isMidnight = stamp.ClockMilliseconds % Stamp.DayMilliseconds == 0;
        stamp = new Stamp(stamp.ClockMilliseconds + milliseconds, offset);
        return isClock && isMidnight;
    }

    public string Refusal(ReadOnlySpan<byte> cell, ReadOnlySpan<byte> clock)
    {
        var text = Quoted.Text($"{Header.Decode(cell)} {Header.Decode(clock)}".Trim());
        return cell.IsEmpty ? "This row has values and no time."
            : !LooksLikeOne(cell) || (!clock.IsEmpty && !IsClockOnly(clock))
                ? $"{text} is not a time that can be read, such as 2008-11-25T06:00:00, {PlantTime.PlausibleYears}."
            : order is null
                ? $"Nothing in this file tells whether {text} has the day or the month first. Set readings.time.dateOrder to 'dayFirst' or 'monthFirst', or write the year first."
            : $"{text} is no date with the {(order == DateOrder.DayFirst ? "day" : "month")} first, as this file's other dates or readings.time.dateOrder have it.";
    }

    private bool TryReadOne(ReadOnlySpan<byte> cell, out Stamp stamp)
    {
        stamp = default;
        var isKnown = lastDate.Length > 0 && cell.StartsWith(lastDate);
        if (
            isKnown
            && lastEnding is not null
            && cell.Length == lastDate.Length + 8 + lastEnding.Length
            && cell.EndsWith(lastEnding)
            && ClockText.PlainMilliseconds(cell[lastDate.Length..]) is >= 0 and var plain
        )
        {
            stamp = new Stamp(lastMidnight + plain + lastFraction, lastOffset);
            return true;
        }

        var clockStart = isKnown ? lastDate.Length : ClockStart(cell);
        if (!isKnown)
        {
            if (clockStart == cell.Length && TryReadNumber(cell, ref stamp))
            {
                return true;
            }

            if (DateText.Read(cell[..clockStart], order) is not { } date)
            {
                return false;
            }

            lastMidnight = (date.DayNumber - DayNumberOf1970) * Stamp.DayMilliseconds;
            lastDate = clockStart < cell.Length ? cell[..clockStart].ToArray() : [];
        }

        var (milliseconds, offset) = (0L, Stamp.NoOffset);
        if (
            (isKnown || clockStart < cell.Length)
            && !ClockText.TryRead(cell[clockStart..], out milliseconds, out offset)
        )
        {
            return false;
        }

        // What follows the seconds is remembered too, unless it is AM or PM, which changes what the hour means.
        var isPlain =
            ClockText.PlainMilliseconds(cell[clockStart..]) >= 0
            && !cell[clockStart..].ContainsAny((byte)'M', (byte)'m');
        (lastEnding, lastFraction, lastOffset) = (
            isPlain ? cell[(clockStart + 8)..].ToArray() : null,
            milliseconds % 1000,
            offset
        );
        stamp = new Stamp(lastMidnight + milliseconds, offset);
        return true;
    }

    private bool TryReadNumber(ReadOnlySpan<byte> cell, ref Stamp stamp)
    {
        cell = cell.TrimStart((byte)NumberCell.ExactMark);
        if (
            cell is [(byte)'1', (byte)'9', ..] or [(byte)'2', (byte)'0', ..]
            && cell.Length is 12 or (>= 14 and <= 16)
            && DateTime.TryParseExact(
                Encoding.ASCII.GetString(cell),
                PackedForms,
                CultureInfo.InvariantCulture,
                DateTimeStyles.None,
                out var packed
            )
        )
        {
            stamp = new Stamp(
                (long)(packed - DateTime.UnixEpoch).TotalMilliseconds,
                cell[^1] == 'Z' ? 0 : Stamp.NoOffset
            );
            return true;
        }

        // A spreadsheet that showed 1.22405E+12 saved only that, and the time is lost.
        var markAt = cell.IndexOfAny((byte)'.', (byte)',');
        if (
            cell.ContainsAny("eE-/"u8)
            || NumberCell.Read(
                cell,
                markAt >= 0 && cell[markAt] == ',' ? DecimalMark.Comma : DecimalMark.Point,
                out var number
            ) != NumberKind.Number
        )
        {
            return false;
        }

        stamp = number switch
        {
            >= FirstSerial and <= LastSerial => new Stamp(
                Snap((number - SerialOf1970) * Stamp.DayMilliseconds, markAt < 0 ? 0 : cell.Length - markAt - 1)
            ),
            >= 3e8 and < 5.7e9 => new Stamp((long)Math.Round(number * 1000), 0),
            >= 3e11 and < 5.7e12 => new Stamp((long)Math.Round(number), 0),
            _ => default,
        };
        return stamp != default;
    }

    // 39736.33333 is 07:59:59.7 and means 08:00: take the roundest time that gives the digits written.
    private long Snap(double milliseconds, int decimals)
    {
        var tolerance = Math.Max(
            Math.Min(0.51 * Stamp.DayMilliseconds / Math.Pow(10, decimals), snapSeconds * 1000),
            50
        );
        foreach (var step in (ReadOnlySpan<int>)[3_600_000, 60_000, 1000])
        {
            var round = Math.Round(milliseconds / step) * step;
            if (Math.Abs(round - milliseconds) <= tolerance)
            {
                return (long)round;
            }
        }

        return (long)Math.Round(milliseconds);
    }
}
