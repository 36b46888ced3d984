using System.Globalization;
using System.Text;
using Ostwald.Contracts.Readings;

namespace Ostwald.Tables.Cells;

/// <summary>
/// A timestamp written as one number: packed digits, a spreadsheet serial, or Unix seconds or milliseconds.
/// </summary>
internal static class NumericTime
{
    private const int SerialOf1970 = 25569;

    // The serials of 1950 to 2150, and the Unix times of 1979 to 2150.
    private const int FirstSerial = 18264;
    private const int LastSerial = 91676;
    private const double FirstUnixSeconds = 3e8;
    private const double EndUnixSeconds = 5.7e9;
    private const double FirstUnixMilliseconds = 3e11;
    private const double EndUnixMilliseconds = 5.7e12;

    // Rounding moves a number by up to half of its last digit. The rest is margin.
    private const double RoundingShareOfDigit = 0.51;
    private const double LeastToleranceMilliseconds = 50;

    private static readonly string[] PackedForms =
    [
        "yyyyMMddHHmmss",
        "yyyyMMddHHmm",
        "yyyyMMdd'T'HHmmss",
        "yyyyMMdd'T'HHmmss'Z'",
        "yyyyMMdd HHmmss",
    ];

    private static ReadOnlySpan<int> RoundStepsMilliseconds => [3_600_000, 60_000, 1000];

    /// <param name="snapSeconds">How far a serial that has lost decimals may be moved to a round time.</param>
    public static bool TryRead(ReadOnlySpan<byte> cell, double snapSeconds, out Stamp stamp)
    {
        cell = cell.TrimStart((byte)NumberCell.ExactMark);
        if (TryReadPacked(cell, out stamp))
        {
            return true;
        }

        // A spreadsheet that showed 1.22405E+12 saved only that, and the time is lost.
        if (cell.ContainsAny("eE-/"u8))
        {
            return false;
        }

        var markAt = cell.IndexOfAny((byte)'.', (byte)',');
        var mark = markAt >= 0 && cell[markAt] == ',' ? DecimalMark.Comma : DecimalMark.Point;
        if (NumberCell.Read(cell, mark, out var number) != NumberKind.Number)
        {
            return false;
        }

        var decimals = markAt < 0 ? 0 : cell.Length - markAt - 1;
        stamp = number switch
        {
            >= FirstSerial and <= LastSerial => new Stamp(MillisecondsOfSerial(number, decimals, snapSeconds)),
            >= FirstUnixSeconds and < EndUnixSeconds => new Stamp((long)Math.Round(number * 1000), OffsetSeconds: 0),
            >= FirstUnixMilliseconds and < EndUnixMilliseconds => new Stamp((long)Math.Round(number), OffsetSeconds: 0),
            _ => default,
        };
        return stamp != default;
    }

    private static bool TryReadPacked(ReadOnlySpan<byte> cell, out Stamp stamp)
    {
        stamp = default;
        var startsWithCentury = cell is [(byte)'1', (byte)'9', ..] or [(byte)'2', (byte)'0', ..];
        if (!startsWithCentury || cell.Length is not (12 or 14 or 15 or 16))
        {
            return false;
        }

        var text = Encoding.ASCII.GetString(cell);
        if (!DateTime.TryParseExact(text, PackedForms, CultureInfo.InvariantCulture, DateTimeStyles.None, out var time))
        {
            return false;
        }

        var offsetSeconds = cell[^1] == 'Z' ? 0 : Stamp.NoOffset;
        stamp = new Stamp((long)(time - DateTime.UnixEpoch).TotalMilliseconds, offsetSeconds);
        return true;
    }

    // 39736.33333 is 07:59:59.7 and means 08:00: take the roundest time that gives the digits written.
    private static long MillisecondsOfSerial(double serial, int decimals, double snapSeconds)
    {
        var milliseconds = (serial - SerialOf1970) * Stamp.DayMilliseconds;
        var roundingError = RoundingShareOfDigit * Stamp.DayMilliseconds / Math.Pow(10, decimals);
        var tolerance = Math.Max(Math.Min(roundingError, snapSeconds * 1000), LeastToleranceMilliseconds);
        foreach (var step in RoundStepsMilliseconds)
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
