using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Readings;
using Ostwald.Contracts.Refusals;
using Ostwald.Tables.Files;
using Ostwald.Tables.Rows;

namespace Ostwald.Tables.Cells;

/// <summary>Reads one column's timestamps. It remembers the last date, so each thread needs its own.</summary>
/// <param name="snapSeconds">How far a spreadsheet serial that has lost decimals may be moved to a round time.</param>
public sealed class TimeCell(Conventions conventions, double snapSeconds, ReaderVersion reader)
{
    private static readonly int DayNumberOf1970 = new DateOnly(1970, 1, 1).DayNumber;

    private readonly DateOrder? order = conventions.DateOrder;

    // Most cells differ from the one before only in HH:mm:ss, so what stands before and after that is remembered.
    private byte[] lastDate = [];
    private long lastMidnightMilliseconds;
    private byte[]? lastEnding;
    private long lastFractionMilliseconds;
    private int lastOffsetSeconds;

    private bool IsTrial { get; init; }

    /// <summary>Whether a cell could be a timestamp, before the file's conventions are known.</summary>
    public static bool LooksLikeOne(ReadOnlySpan<byte> cell, ReaderVersion reader) =>
        Trying(DateOrder.DayFirst, reader).TryRead(cell, [], out _)
        || Trying(DateOrder.MonthFirst, reader).TryRead(cell, [], out _)
        || (reader.ReadsMoreForms && Trying(DateOrder.YearFirst, reader).TryRead(cell, [], out _));

    public static bool IsClockOnly(ReadOnlySpan<byte> cell, ReaderVersion reader) =>
        ClockText.TryRead(
            reader.ReadsMoreForms ? TimeWords.Standard(cell, homeOffsetsSeconds: null) : cell,
            out _,
            out _
        );

    /// <summary>Whether a column has dates, and no time of day with any.</summary>
    public static bool HasOnlyDates(int column, IEnumerable<HeadRow> rows)
    {
        var dates = rows.Select(row => row[column]).Where(cell => cell.IsTime).ToList();
        return dates.Count > 0 && !dates.Exists(HasTimeOfDay);
    }

    /// <summary>The column with the time of day, when <paramref name="dateColumn"/> has only dates; else -1.</summary>
    public static int ClockColumnBeside(int dateColumn, IEnumerable<HeadRow> rows)
    {
        var dated = rows.Where(row => row[dateColumn].IsTime).ToList();
        if (!HasOnlyDates(dateColumn, dated))
        {
            return -1;
        }

        int[] neighbours = [dateColumn + 1, dateColumn - 1];
        return neighbours.FirstOrDefault(column => dated.Exists(row => row[column].IsClock), -1);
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

        if (reader.ReadsMoreForms)
        {
            clock = TimeWords.StandardClock(clock, conventions.HomeOffsetsSeconds);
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
        if (
            reader.ReadsMoreForms
            && TimeWords.UnclearZoneIn(text.Trim('\''), conventions.HomeOffsetsSeconds) is { } zone
        )
        {
            return $"{zone} in {text} stands for more than one offset. Set readings.time.zone to the logger's zone.";
        }

        if (!LooksLikeOne(cell, reader) || (!clock.IsEmpty && !IsClockOnly(clock, reader)))
        {
            return $"{text} is not a time that can be read, such as 2008-11-25T06:00:00, {PlantTime.PlausibleYears}.";
        }

        if (order is null)
        {
            return $"Nothing in this file tells whether {text} has the day or the month first. "
                + "Set readings.time.dateOrder to 'dayFirst' or 'monthFirst', or write the year first.";
        }

        var first = order switch
        {
            DateOrder.DayFirst => "day",
            DateOrder.MonthFirst => "month",
            _ => "year",
        };
        return $"{text} is no date with the {first} first, "
            + "as this file's other dates or readings.time.dateOrder have it.";
    }

    // With no zone to go by, an abbreviation is taken for the first that it can mean.
    private static TimeCell Trying(DateOrder order, ReaderVersion reader) =>
        new(new Conventions(order), snapSeconds: 0, reader) { IsTrial = true };

    private static bool HasTimeOfDay(Header cell) =>
        Trying(DateOrder.DayFirst, cell.Reader).TryRead(cell.Bytes, [], out var stamp) && !IsMidnight(stamp);

    private static bool IsMidnight(Stamp stamp) => stamp.ClockMilliseconds % Stamp.DayMilliseconds == 0;

    private bool TryReadOne(ReadOnlySpan<byte> cell, out Stamp stamp)
    {
        var milliseconds = ClockLikeLast(cell);
        if (milliseconds >= 0)
        {
            stamp = new Stamp(lastMidnightMilliseconds + milliseconds + lastFractionMilliseconds, lastOffsetSeconds);
            return true;
        }

        if (reader.ReadsMoreForms)
        {
            if (LongDigits.Read(cell, conventions.TenDigitsAreHours) is { } ofDigits)
            {
                stamp = ofDigits;
                return stamp != default;
            }

            cell = TimeWords.Standard(cell, IsTrial ? null : conventions.HomeOffsetsSeconds);
        }

        var hasLastDate = lastDate.Length > 0 && cell.StartsWith(lastDate);
        return hasLastDate ? TryReadClock(cell[lastDate.Length..], out stamp) : TryReadWithNewDate(cell, out stamp);
    }

    /// <summary>The time of day, if the cell differs from the last only in HH:mm:ss. Otherwise -1.</summary>
    private int ClockLikeLast(ReadOnlySpan<byte> cell)
    {
        var isAlike =
            lastEnding is not null
            && lastDate.Length > 0
            && cell.Length == lastDate.Length + ClockText.PlainLength + lastEnding.Length
            && cell.StartsWith(lastDate)
            && cell.EndsWith(lastEnding);
        return isAlike ? ClockText.PlainMilliseconds(cell[lastDate.Length..]) : -1;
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
