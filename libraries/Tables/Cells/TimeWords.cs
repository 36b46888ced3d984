using System.Buffers;
using System.Text;
using System.Text.RegularExpressions;
using System.Text.Unicode;

namespace Ostwald.Tables.Cells;

/// <summary>
/// Rewrites a timestamp that has a language's own words or marks, so that it has only a date, a 24-hour clock with
/// colons, and an offset.
/// </summary>
/// <remarks>With no home offsets, a zone's abbreviation is taken for the first that it can mean.</remarks>
internal static partial class TimeWords
{
    private const int LongestTime = 100;

    private static readonly SearchValues<byte> PlainBytes = SearchValues.Create("0123456789-/:.,+TZ \u0001"u8);
    private static readonly int[] CodePages = [949, 932, 936, 950, 1253, 1251, 1250];

    /// <summary>Empty if its clock has a word that is not known, since that word could mean PM.</summary>
    public static ReadOnlySpan<byte> Standard(ReadOnlySpan<byte> cell, IReadOnlyList<int>? homeOffsetsSeconds)
    {
        var couldHaveOtherClock = !cell.Contains((byte)':') && (cell.ContainsAny(" T"u8) || cell.Count((byte)'-') == 3);
        var isPlain = !cell.ContainsAnyExcept(PlainBytes) && !couldHaveOtherClock;
        if (isPlain || cell.Length > LongestTime || IsName(cell))
        {
            return cell;
        }

        var text = Utf8.IsValid(cell) ? null : InSomeCodePage(cell, homeOffsetsSeconds);
        var standard = Encoding.UTF8.GetBytes(text ?? Rewrite(Header.Decode(cell), homeOffsetsSeconds));
        return Ascii.IsValid(standard.AsSpan(TimeCell.ClockStart(standard))) ? standard : [];
    }

    /// <summary>
    /// For a column that is known to hold the time of day. It may also be an hour's number, or dotted.
    /// </summary>
    public static ReadOnlySpan<byte> StandardClock(ReadOnlySpan<byte> cell, IReadOnlyList<int>? homeOffsetsSeconds)
    {
        if (cell.Contains((byte)':'))
        {
            return Standard(cell, homeOffsetsSeconds);
        }

        if (HourLabel.Of(Header.Decode(cell)) is { } hour)
        {
            return Encoding.UTF8.GetBytes($"{hour}:00");
        }

        var dotted = LoneDottedClock().Replace(Header.Decode(cell), WithColons);
        return Standard(
            dotted.Contains(':', StringComparison.Ordinal) ? Encoding.UTF8.GetBytes(dotted) : cell,
            homeOffsetsSeconds
        );
    }

    /// <summary>The abbreviation that ends a timestamp, if it has several meanings and none is the logger's.</summary>
    public static string? UnclearZoneIn(string text, IReadOnlyList<int> homeOffsetsSeconds)
    {
        var name = Abbreviation().Match(text).Groups["name"].Value;
        return ZoneNames.IsKnown(name) && ZoneNames.OffsetSeconds(name, homeOffsetsSeconds) is null ? name : null;
    }

    /// <summary>The hour of a timestamp that gives it as a number alone, with no minutes.</summary>
    public static int? HourNumberIn(ReadOnlySpan<byte> cell)
    {
        var found = cell.Contains((byte)':') ? Match.Empty : EndsInHourNumber().Match(Header.Decode(cell));
        return found.Success ? int.Parse(found.Groups["hour"].Value) : null;
    }

    // Most headers and tags. It spares them the rewriting.
    private static bool IsName(ReadOnlySpan<byte> cell) =>
        Ascii.IsValid(cell)
        && (
            !cell.ContainsAnyInRange((byte)'0', (byte)'9')
            || (char.IsAsciiLetter((char)cell[0]) && !cell.ContainsAny(" -/"u8))
        );

    // A file does not say which code page it has. The right one leaves no word unknown.
    private static string? InSomeCodePage(ReadOnlySpan<byte> cell, IReadOnlyList<int>? homeOffsetsSeconds)
    {
        foreach (var page in CodePages)
        {
            var text = Rewrite(Header.EncodingOf(page).GetString(cell), homeOffsetsSeconds);
            if (Ascii.IsValid(text) && !text.Contains('?', StringComparison.Ordinal))
            {
                return text;
            }
        }

        return null;
    }

    private static string Rewrite(string written, IReadOnlyList<int>? homeOffsetsSeconds)
    {
        var text = string.Concat(written.Select(AsAscii));
        text = OfSas().Replace(text, "$1 $2 $3 ");
        text = ZoneNameAfterOffset().Replace(text, "");
        text = YearAfterClock().Replace(text, "${date} ${year} ${clock}");
        var zone = Abbreviation().Match(text);
        var offset = "";
        if (zone.Success && ZoneNames.OffsetSeconds(zone.Groups["name"].Value, homeOffsetsSeconds) is { } seconds)
        {
            text = text[..zone.Index];
            offset = EndsInOffset().IsMatch(text) ? "" : ZoneNames.OffsetText(seconds);
        }

        var halfDay = HalfDay().Match(text);
        text = halfDay.Success ? text.Remove(halfDay.Index, halfDay.Length).Insert(halfDay.Index, " ") : text;
        text = Filler().Replace(text, " ");
        text = EastAsianDate().Replace(text, "$1-$2-$3 ");
        text = Word().Replace(text, word => MonthNames.InEnglish(word.Value) ?? word.Value).Trim();
        if (!text.Contains(':', StringComparison.Ordinal))
        {
            text = WordedClock().Replace(text, WithColons);
            text = ClockAfterDate().Replace(text, clock => $"{clock.Groups["date"]} {WithColons(clock)}");
            text = halfDay.Success && text.Length <= 2 ? $"{text}:00" : text;
        }

        return (halfDay.Success ? OnFullDay(text, halfDay.Groups["pm"].Success) : text) + offset;
    }

    private static char AsAscii(char c) =>
        c switch
        {
            >= '！' and <= '～' => (char)(c - '！' + '!'),
            _ when char.IsWhiteSpace(c) => ' ',
            _ => char.IsDigit(c) ? (char)('0' + (int)char.GetNumericValue(c)) : c,
        };

    private static string WithColons(Match clock)
    {
        string Part(string name) => clock.Groups[name].Value.PadLeft(2, '0');
        return $"{Part("hour")}:{Part("minute")}:{Part("second")}{clock.Groups["fraction"]}";
    }

    // Japan writes the first hour of each half as 0, and others write it as 12.
    private static string OnFullDay(string text, bool isAfternoon)
    {
        var found = Hour().Match(text);
        if (!found.Success || int.Parse(found.Value) is not (<= 12 and var hour))
        {
            return "";
        }

        var ofFullDay = (hour % 12) + (isAfternoon ? 12 : 0);
        return $"{text[..found.Index]}{ofFullDay:00}{text[(found.Index + found.Length)..]}";
    }

    // English and Spanish, Korean, Japanese, Chinese, Swedish, German, Czech, Finnish, Hungarian, Greek and Turkish.
    [GeneratedRegex(
        """
            (?<pm>오후|午後|下午) | 오전|午前|上午|凌晨|早上
            | (?<!\p{L}) (
                (?<pm> [pe]\.?\s?m | nachm | odp | ip | du(?=\.) | μ\.?μ | ÖS )
                | [af]\.?\s?m | vorm | dop | ap | de(?=\.) | π\.?μ | ÖÖ
            ) (?!\p{L}) \.?
            """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex HalfDay();

    // Weekdays of East Asia, and the words for "of", "at", "year" and "o'clock".
    [GeneratedRegex(
        @"\([월화수목금토일月火水木金土日]\)|.요일|.曜日|(星期|周).|\b(Uhr|klo|kl|godz|de|à|um|at|alle|г|r)\b\.?"
    )]
    private static partial Regex Filler();

    [GeneratedRegex(@"(\d{4})\s*[年년]\s*(\d\d?)\s*[月월]\s*(\d\d?)\s*[日일]\s*")]
    private static partial Regex EastAsianDate();

    [GeneratedRegex(
        @"(?<!\d)(?<hour>\d\d?)\s*[時时시点h]\s*((?<minute>\d\d?)\s*[分분]?\s*((?<second>\d\d?)\s*[秒초])?)?$"
    )]
    private static partial Regex WordedClock();

    [GeneratedRegex(
        """
            ^(?<date> \d{8} | \d+ [-/.\ ]+ \w+ [-/.,\ ]+ \d+\.? ) (\s+|T|-)
            (?<hour>\d\d?) ( \.(?<minute>\d\d) ( \.(?<second>\d\d) (?<fraction>[.,]\d+)? )? )? (?=$|\s*[Z+-])
            """,
        RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex ClockAfterDate();

    [GeneratedRegex(@"^(?<hour>\d\d?)\.(?<minute>\d\d)(\.(?<second>\d\d)(?<fraction>[.,]\d+)?)?(?![\d.])")]
    private static partial Regex LoneDottedClock();

    [GeneratedRegex(@"^(\d{8}|\d+\D+\d+\D+\d+)[\sT日일]+(?<hour>[0-9]{1,2})\s*[時时시点h]?$")]
    private static partial Regex EndsInHourNumber();

    [GeneratedRegex(@"^(\d\d)([A-Za-z]{3})(\d{4})[: ]")]
    private static partial Regex OfSas();

    // As JavaScript prints a date.
    [GeneratedRegex(@"(?<=GMT[-+]\d{4}) \(.*\)$")]
    private static partial Regex ZoneNameAfterOffset();

    // As Java and Unix print a date.
    [GeneratedRegex(@"^(?<date>\p{L}.*?) (?<clock>\d\d:\d\d:\d\d( \S+)?) (?<year>\d{4})$")]
    private static partial Regex YearAfterClock();

    [GeneratedRegex(@"(?<=[\d.Mm])\s*\(?(?<![A-Z])(?<name>[A-Z]{3,5})\)?$")]
    private static partial Regex Abbreviation();

    [GeneratedRegex(@":\d\d([.,]\d+)?\s*(UTC|GMT)?[+-]\d\d:?\d\d$")]
    private static partial Regex EndsInOffset();

    [GeneratedRegex(@"\p{L}{3,}")]
    private static partial Regex Word();

    [GeneratedRegex(@"(?<!\d)\d\d?(?=:)")]
    private static partial Regex Hour();
}
