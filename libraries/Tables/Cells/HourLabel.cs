using System.Text.RegularExpressions;

namespace Ostwald.Tables.Cells;

/// <summary>An hour given by its number, as 7, H07, HE7, 7時 or 07:00.</summary>
public static partial class HourLabel
{
    /// <summary>Null for any other text. The number may be too large for an hour.</summary>
    public static int? Of(string text)
    {
        var found = Label().Match(text);
        return found.Success ? int.Parse(found.Groups["hour"].Value) : null;
    }

    /// <summary>As <see cref="Of"/>, and also 7 PM, and the first hour of a range such as 07-08.</summary>
    public static int? OfHeader(string text)
    {
        if (OfHalfDay().Match(text) is { Success: true } ofHalfDay)
        {
            return (int.Parse(ofHalfDay.Groups["hour"].Value) % 12) + (ofHalfDay.Groups["pm"].Success ? 12 : 0);
        }

        var range = Range().Match(text);
        return range.Success ? int.Parse(range.Groups["hour"].Value) : Of(text);
    }

    [GeneratedRegex(
        @"^(h|he|hr|hour|stunde|std|godz\.?|heure|hora|ora)?[\s_]*"
            + @"(?<hour>[0-9]{1,2})(:00(:00(\.0+)?)?|\s*(h|hr|Uhr|[時时시点]))?$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Label();

    [GeneratedRegex(@"^(?<hour>[0-9]{1,2})(:00)?\s*[-–~]\s*[0-9]{1,2}(:00|:59)?$")]
    private static partial Regex Range();

    [GeneratedRegex(@"^(?<hour>[0-9]{1,2})(:00)?\s*([Aa]|(?<pm>[Pp]))[Mm]$")]
    private static partial Regex OfHalfDay();
}
