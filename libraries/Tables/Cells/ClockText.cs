using System.Text;

namespace Ostwald.Tables.Cells;

/// <summary>The clock part of a timestamp: H:mm, seconds and a fraction, then AM or PM, then an offset.</summary>
internal static class ClockText
{
    /// <summary>The length of HH:mm:ss.</summary>
    public const int PlainLength = 8;

    private const int MaxOffsetSeconds = 14 * 3600;
    private const int LowerCaseBit = 0x20;
    private const int LastAscii = 127;
    private const uint NotDigit = 10;

    public static bool TryRead(ReadOnlySpan<byte> text, out long milliseconds, out int offsetSeconds)
    {
        milliseconds = 0;
        offsetSeconds = Stamp.NoOffset;
        var at = 0;
        var hours = TakeDigits(text, ref at, fewest: 1);
        var minutes = Take(text, ref at, ':') ? TakeDigits(text, ref at) : -1;
        var seconds = 0;
        if (Take(text, ref at, ':'))
        {
            seconds = TakeDigits(text, ref at);
            milliseconds = TakeFractionMilliseconds(text, ref at);
        }

        if (at < text.Length)
        {
            if (!TryTakeHalfDay(text, ref at, ref hours))
            {
                return false;
            }

            if (!TryReadOffset(text[at..], ref offsetSeconds))
            {
                return false;
            }
        }

        milliseconds += ((((hours * 60L) + minutes) * 60) + seconds) * 1000;
        return hours >= 0
            && minutes is >= 0 and < 60
            && seconds is >= 0 and < 60
            && milliseconds <= Stamp.DayMilliseconds;
    }

    /// <summary>
    /// Reads HH:mm:ss, which most rows have, at the start of <paramref name="text"/>. Anything else gives -1.
    /// </summary>
    public static int PlainMilliseconds(ReadOnlySpan<byte> text)
    {
        if (text.Length < PlainLength || text[2] != ':' || text[5] != ':')
        {
            return -1;
        }

        // Unsigned, a byte below '0' comes out as too large for a digit.
        var hourTens = (uint)(text[0] - '0');
        var hourOnes = (uint)(text[1] - '0');
        var minuteTens = (uint)(text[3] - '0');
        var minuteOnes = (uint)(text[4] - '0');
        var secondTens = (uint)(text[6] - '0');
        var secondOnes = (uint)(text[7] - '0');
        if (hourTens > 2 || hourOnes > 9 || minuteTens > 5 || minuteOnes > 9 || secondTens > 5 || secondOnes > 9)
        {
            return -1;
        }

        var hours = (hourTens * 10) + hourOnes;
        var minutes = (minuteTens * 10) + minuteOnes;
        var seconds = (secondTens * 10) + secondOnes;
        return hours > 23 ? -1 : (int)(((hours * 3600) + (minutes * 60) + seconds) * 1000);
    }

    /// <summary>Takes a second's decimals, if there are any. Those past the third are dropped.</summary>
    private static int TakeFractionMilliseconds(ReadOnlySpan<byte> text, ref int at)
    {
        if (!TakeEither(text, ref at, '.', ','))
        {
            return 0;
        }

        var milliseconds = 0;
        for (var worth = 100; DigitAt(text, at) <= 9; worth /= 10)
        {
            milliseconds += (text[at] - '0') * worth;
            at++;
        }

        return milliseconds;
    }

    /// <summary>
    /// Takes AM or PM, if it is there, and puts the hours on the 24-hour clock. False if it is malformed.
    /// </summary>
    private static bool TryTakeHalfDay(ReadOnlySpan<byte> text, ref int at, ref int hours)
    {
        // Recent locales put a no-break space before AM and PM.
        while (at < text.Length && text[at] is (byte)' ' or > LastAscii)
        {
            at++;
        }

        var letter = at < text.Length ? text[at] | LowerCaseBit : 0;
        if (letter is not ('a' or 'p'))
        {
            return true;
        }

        at++;
        Take(text, ref at, '.');
        var hasM = TakeEither(text, ref at, 'M', 'm');
        Take(text, ref at, '.');
        Take(text, ref at, ' ');

        var isHalfDayHour = hours is >= 1 and <= 12;
        hours = (hours % 12) + (letter == 'p' ? 12 : 0);
        return isHalfDayHour && hasM;
    }

    /// <summary>Reads all of the text: nothing, Z, or a signed offset, each perhaps after UTC or GMT.</summary>
    private static bool TryReadOffset(ReadOnlySpan<byte> text, ref int offsetSeconds)
    {
        if (StartsWithUtc(text))
        {
            offsetSeconds = 0;
            text = text[3..];
        }

        if (text.IsEmpty)
        {
            return true;
        }

        if (text is [(byte)'Z' or (byte)'z'])
        {
            offsetSeconds = 0;
            return true;
        }

        var at = 1;
        var hours = TakeDigits(text, ref at, fewest: 1);
        Take(text, ref at, ':');
        var minutes = at < text.Length ? TakeDigits(text, ref at) : 0;
        var sign = text[0] == '-' ? -1 : 1;
        offsetSeconds = sign * ((hours * 60) + minutes) * 60;
        return text[0] is (byte)'+' or (byte)'-'
            && at == text.Length
            && hours >= 0
            && minutes is >= 0 and < 60
            && Math.Abs(offsetSeconds) <= MaxOffsetSeconds;
    }

    // The test of the first byte spares a plain offset the two comparisons.
    private static bool StartsWithUtc(ReadOnlySpan<byte> text) =>
        text.Length >= 3
        && text[0] > '9'
        && (Ascii.EqualsIgnoreCase(text[..3], "UTC"u8) || Ascii.EqualsIgnoreCase(text[..3], "GMT"u8));

    private static bool Take(ReadOnlySpan<byte> text, ref int at, char expected)
    {
        if (at >= text.Length || text[at] != expected)
        {
            return false;
        }

        at++;
        return true;
    }

    private static bool TakeEither(ReadOnlySpan<byte> text, ref int at, char one, char other) =>
        Take(text, ref at, one) || Take(text, ref at, other);

    /// <summary>Takes up to two digits. Gives -1 if there are too few.</summary>
    private static int TakeDigits(ReadOnlySpan<byte> text, ref int at, int fewest = 2)
    {
        var first = DigitAt(text, at);
        if (first > 9)
        {
            return -1;
        }

        var second = DigitAt(text, at + 1);
        if (second > 9)
        {
            at++;
            return fewest > 1 ? -1 : (int)first;
        }

        at += 2;
        return (int)((first * 10) + second);
    }

    /// <summary>Above 9 where there is no digit.</summary>
    private static uint DigitAt(ReadOnlySpan<byte> text, int at) =>
        at < text.Length ? (uint)(text[at] - '0') : NotDigit;
}
