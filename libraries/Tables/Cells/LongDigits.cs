using System.Globalization;

namespace Ostwald.Tables.Cells;

/// <summary>Timestamps that are one long run of digits: a date and an hour, or Unix micro- or nanoseconds.</summary>
internal static class LongDigits
{
    private const long HourMilliseconds = 3_600_000;

    // The Unix times of 1979 to 2150.
    private const long FirstMilliseconds = 300_000_000_000;
    private const long EndMilliseconds = 5_700_000_000_000;

    /// <summary>Null for any other cell. One of these forms that is no time gives the default stamp.</summary>
    public static Stamp? Read(ReadOnlySpan<byte> cell, bool tenDigitsAreHours)
    {
        cell = cell.TrimStart((byte)NumberCell.ExactMark);
        if (cell.Length == 10 && tenDigitsAreHours)
        {
            return DateAndHour(cell) ?? default;
        }

        if (cell is [.. { Length: 10 } dateAndHour, (byte)'0', (byte)'0'] && dateAndHour.EndsWith("24"u8))
        {
            return DateAndHour(dateAndHour);
        }

        if (cell.Length < 15 || !long.TryParse(cell, NumberStyles.None, null, out var number))
        {
            return null;
        }

        var milliseconds = number / (cell.Length > 16 ? 1_000_000 : 1000);
        return milliseconds is >= FirstMilliseconds and < EndMilliseconds ? new Stamp(milliseconds, 0) : null;
    }

    /// <summary>Reads yyyyMMddHH, whose hour may be 24.</summary>
    public static Stamp? DateAndHour(ReadOnlySpan<byte> digits)
    {
        if (digits.Length != 10 || digits.ContainsAnyExceptInRange((byte)'0', (byte)'9'))
        {
            return null;
        }

        var hour = int.Parse(digits[8..]);
        if (hour > 24 || DateText.Read(digits[..8], order: null) is not { } date)
        {
            return null;
        }

        var midnight = date.ToDateTime(TimeOnly.MinValue) - DateTime.UnixEpoch;
        return new Stamp((long)midnight.TotalMilliseconds + (hour * HourMilliseconds));
    }
}
