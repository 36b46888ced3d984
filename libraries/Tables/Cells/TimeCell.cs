using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Readings;
using Ostwald.Contracts.Refusals;
using Ostwald.Tables.Rows;

namespace Ostwald.Tables.Cells;

/// <summary>Reads one column's timestamps. It remembers the last date, so each thread needs its own.</summary>
/// <param name="snapSeconds">How far a spreadsheet serial that has lost decimals may be moved to a round time.</param>
public sealed class TimeCell(DateOrder? order, double snapSeconds)
{
    private static readonly int DayNumberOf1970 = new DateOnly(1970, 1, 1).DayNumber;

    // Most cells differ from the one before only in HH:mm:ss, so what stands before and after that is remembered.
    private byte[] lastDate = [];
    private long lastMidnightMilliseconds;
    private byte[]? lastEnding;
    private long lastFractionMilliseconds;
    private int lastOffsetSeconds;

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
        bool HasTimeOfDay(HeadRow row) =>
            reader.TryRead(row[dateColumn].Bytes, [], out var stamp) && !IsMidnight(stamp);

        if (dated.Count == 0 || dated.Exists(HasTimeOfDay))
        {
            return -1;
        }

        int[] neighbours = [dateColumn + 1, dateColumn - 1];
        return neighbours.FirstOrDefault(column => dated.Exists(row => IsClockOnly(row[column].Bytes)), -1);
    }

    /// <summary>Where the digits before the first colon start, or the cell's length.</summary>
    public static int ClockStart(ReadOnlySpan<byte> cell)
    {
        var colon = cell.IndexOf((byte)':');
        return colon < 0 ? cell.Length : cell[..colon].LastIndexOfAnyExceptInRange((byte)'0', (byte)'9') + 1;
    }

    /// <summary>
    /// <paramref name="clock"/> is the time of day where that has a column of its own, and otherwise empty.
    /// </summary>
    public bool TryRead(ReadOnlySpan<byte> cell, ReadOnlySpan<byte> clock, out Stamp stamp)
    {
        if (!TryReadOne(cell, out stamp) || clock.IsEmpty)
        {
            return stamp != default;
        }

        var isClock = ClockText.TryRead(clock, out var milliseconds, out var offset);
        var isMidnight = IsMidnight(stamp);
        stamp = new Stamp(stamp.ClockMilliseconds + milliseconds, offset);
        return isClock && isMidnight;
    }

    /// <summary>Why <see cref="TryRead"/> could not read these cells.</summary>
    public string Refusal(ReadOnlySpan<byte> cell, ReadOnlySpan<byte> clock)
    {
        if (cell.IsEmpty)
        {
            return "This row has values and no time.";
        }

        var text = Quoted.Text($"{Header.Decode(cell)} {Header.Decode(clock)}".Trim());
        if (!LooksLikeOne(cell) || (!clock.IsEmpty && !IsClockOnly(clock)))
        {
            return $"{text} is not a time that can be read, such as 2008-11-25T06:00:00, {PlantTime.PlausibleYears}.";
        }

        if (order is null)
        {
            return $"Nothing in this file tells whether {text} has the day or the month first. "
                + "Set readings.time.dateOrder to 'dayFirst' or 'monthFirst', or write the year first.";
        }

        var first = order == DateOrder.DayFirst ? "day" : "month";
        return $"{text} is no date with the {first} first, "
            + "as this file's other dates or readings.time.dateOrder have it.";
    }

    private static bool IsMidnight(Stamp stamp) => stamp.ClockMilliseconds % Stamp.DayMilliseconds == 0;

    private bool TryReadOne(ReadOnlySpan<byte> cell, out Stamp stamp)
    {
        var hasLastDate = lastDate.Length > 0 && cell.StartsWith(lastDate);
        if (!hasLastDate)
        {
            return TryReadWithNewDate(cell, out stamp);
        }

        var clock = cell[lastDate.Length..];
        var hasLastEnding =
            lastEnding is not null
            && clock.Length == ClockText.PlainLength + lastEnding.Length
            && clock.EndsWith(lastEnding);
        var milliseconds = hasLastEnding ? ClockText.PlainMilliseconds(clock) : -1;
        if (milliseconds < 0)
        {
            return TryReadClock(clock, out stamp);
        }

        stamp = new Stamp(lastMidnightMilliseconds + milliseconds + lastFractionMilliseconds, lastOffsetSeconds);
        return true;
    }

    private bool TryReadWithNewDate(ReadOnlySpan<byte> cell, out Stamp stamp)
    {
        var clockStart = ClockStart(cell);
        var hasClock = clockStart < cell.Length;
        if (!hasClock && NumericTime.TryRead(cell, snapSeconds, out stamp))
        {
            return true;
        }

        if (DateText.Read(cell[..clockStart], order) is not { } date)
        {
            stamp = default;
            return false;
        }

        lastMidnightMilliseconds = (date.DayNumber - DayNumberOf1970) * Stamp.DayMilliseconds;
        if (hasClock)
        {
            lastDate = cell[..clockStart].ToArray();
            return TryReadClock(cell[clockStart..], out stamp);
        }

        lastDate = [];
        lastEnding = null;
        stamp = new Stamp(lastMidnightMilliseconds);
        return true;
    }

    /// <summary>Reads a time of day on the last date.</summary>
    private bool TryReadClock(ReadOnlySpan<byte> clock, out Stamp stamp)
    {
        if (!ClockText.TryRead(clock, out var milliseconds, out var offsetSeconds))
        {
            stamp = default;
            return false;
        }

        // What follows the seconds is remembered too, unless it is AM or PM, which changes what the hour means.
        var isPlain = ClockText.PlainMilliseconds(clock) >= 0 && !clock.ContainsAny((byte)'M', (byte)'m');
        lastEnding = isPlain ? clock[ClockText.PlainLength..].ToArray() : null;
        lastFractionMilliseconds = milliseconds % 1000;
        lastOffsetSeconds = offsetSeconds;
        stamp = new Stamp(lastMidnightMilliseconds + milliseconds, offsetSeconds);
        return true;
    }
}
