using System.Text;

namespace Ostwald.Tables.Cells;

/// <summary>The clock part of a timestamp: H:mm, seconds and a fraction, then AM or PM, then an offset.</summary>
internal static class ClockText
{
    public static bool TryRead(ReadOnlySpan<byte> text, out long milliseconds, out int offsetSeconds)
    {
        (milliseconds, offsetSeconds) = (0, Stamp.NoOffset);
        var at = 0;
        var hours = TakeDigits(text, ref at, fewest: 1);
        var minutes = Take(text, ref at, ':') ? TakeDigits(text, ref at) : -1;
        var hasSeconds = Take(text, ref at, ':');
        var seconds = hasSeconds ? TakeDigits(text, ref at) : 0;
        if (hasSeconds && (Take(text, ref at, '.') || Take(text, ref at, ',')))
        {
            for (var worth = 100; at < text.Length && char.IsAsciiDigit((char)text[at]); worth /= 10)
            {
                milliseconds += (text[at++] - '0') * worth;
            }
        }

        if (
            at < text.Length
            && !(TryTakeHalfDay(text, ref at, ref hours) && TryReadOffset(text[at..], ref offsetSeconds))
        )
        {
            return false;
        }

        milliseconds += ((((hours * 60L) + minutes) * 60) + seconds) * 1000;
        return hours >= 0
            && minutes is >= 0 and < 60
            && seconds is >= 0 and < 60
            && milliseconds <= Stamp.DayMilliseconds;
    }

    /// <summary>Just HH:mm:ss, which most rows have, at the start of <paramref name="text"/>; else -1.</summary>
    public static int PlainMilliseconds(ReadOnlySpan<byte> text)
    {
        if (text.Length < 8 || text[2] != ':' || text[5] != ':')
        {
            return -1;
        }

        var (h1, h2, m1, m2, s1, s2) = (
            (uint)(text[0] - '0'),
            (uint)(text[1] - '0'),
            (uint)(text[3] - '0'),
            (uint)(text[4] - '0'),
            (uint)(text[6] - '0'),
            (uint)(text[7] - '0')
        );
        return h1 > 2 || h2 > 9 || (h1 * 10) + h2 > 23 || m1 > 5 || m2 > 9 || s1 > 5 || s2 > 9
            ? -1
            : (int)(((h1 * 36000) + (h2 * 3600) + (m1 * 600) + (m2 * 60) + (s1 * 10) + s2) * 1000);
    }

    private static bool TryTakeHalfDay(ReadOnlySpan<byte> text, ref int at, ref int hours)
    {
        // Recent locales put a no-break space before AM and PM.
        while (at < text.Length && text[at] is (byte)' ' or > 127)
        {
            at++;
        }

        if (at == text.Length || (text[at] | 0x20) is not ('a' or 'p'))
        {
            return true;
        }

        var isValid = hours is >= 1 and <= 12;
        hours = (hours % 12) + ((text[at++] | 0x20) == 'p' ? 12 : 0);
        Take(text, ref at, '.');
        isValid &= Take(text, ref at, 'M') || Take(text, ref at, 'm');
        Take(text, ref at, '.');
        Take(text, ref at, ' ');
        return isValid;
    }

    private static bool TryReadOffset(ReadOnlySpan<byte> text, ref int offsetSeconds)
    {
        if (
            text.Length >= 3
            && text[0] > '9'
            && (Ascii.EqualsIgnoreCase(text[..3], "UTC"u8) || Ascii.EqualsIgnoreCase(text[..3], "GMT"u8))
        )
        {
            offsetSeconds = 0;
            text = text[3..];
        }

        if (text is [] or [(byte)'Z' or (byte)'z'])
        {
            offsetSeconds = text.IsEmpty ? offsetSeconds : 0;
            return true;
        }

        var at = 1;
        var hours = TakeDigits(text, ref at, fewest: 1);
        Take(text, ref at, ':');
        var minutes = at < text.Length ? TakeDigits(text, ref at) : 0;
        offsetSeconds = (text[0] == '-' ? -60 : 60) * ((hours * 60) + minutes);
        return text[0] is (byte)'+' or (byte)'-'
            && at == text.Length
            && hours >= 0
            && minutes is >= 0 and < 60
            && Math.Abs(offsetSeconds) <= 14 * 3600;
    }

    private static bool Take(ReadOnlySpan<byte> text, ref int at, char expected)
    {
        var found = at < text.Length && text[at] == expected;
        at += found ? 1 : 0;
        return found;
    }

    // Up to two digits; -1 if there are too few.
    private static int TakeDigits(ReadOnlySpan<byte> text, ref int at, int fewest = 2)
    {
        var first = at < text.Length ? (uint)(text[at] - '0') : 10;
        var second = at + 1 < text.Length ? (uint)(text[at + 1] - '0') : 10;
        var count =
            first > 9 ? 0
            : second > 9 ? 1
            : 2;
        at += count;
        return count < fewest ? -1 : (int)(count == 2 ? (first * 10) + second : first);
    }
}
