using System.Globalization;
using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Readings;

namespace Ostwald.Tables.Cells;

/// <summary>The date part of a timestamp: year first, day first, month first, or with the month's name.</summary>
internal static class DateText
{
    // A two-digit year from this one on is in the 1900s.
    private const int FirstYearOf1900s = 50;
    private const int ShortestNameLength = 3;

    private static readonly char[] Dividers = ['-', '/', '.', ' ', ',', '\u00A0', '\''];

    // Each month as German, Dutch, French, Spanish, Portuguese, Italian and Polish shorten it, where that is not the
    // start of the English name.
    private static readonly string[] OtherMonths =
    [
        "jän janv ene gen sty",
        "févr fév fev lut",
        "mär mrz märz mrt mars",
        "avr abr kwi",
        "mai mei mag maj",
        "juni juin giu cze",
        "juli juil lug lip",
        "août ago sie",
        "set wrz",
        "okt out ott paź",
        "lis",
        "dez déc dic gru",
    ];

    public static DateOnly? Read(ReadOnlySpan<byte> date, DateOrder? order)
    {
        if (
            date is [_, _, _, _, (byte)'-', _, _, (byte)'-', _, _, (byte)'T' or (byte)' ']
            && int.TryParse(date[..4], NumberStyles.None, null, out var isoYear)
            && int.TryParse(date[5..7], NumberStyles.None, null, out var isoMonth)
            && int.TryParse(date[8..10], NumberStyles.None, null, out var isoDay)
        )
        {
            return DateOf(isoYear, isoMonth, isoDay);
        }

        var (year, month, day) = Arrange(Parts(date), order);
        return DateOf(YearOf(year), MonthOf(month), Number(day));
    }

    /// <summary>
    /// What a timestamp's date says of the order of day and month. It is in doubt if it can be read in either order.
    /// Dotted is set only for a date that both orders can read.
    /// </summary>
    public static (DateOrder? Order, bool InDoubt, bool Dotted) Evidence(ReadOnlySpan<byte> cell)
    {
        var date = cell[..TimeCell.ClockStart(cell)];
        var isIso = date is [_, _, _, >= (byte)'0', (byte)'-', _, _, (byte)'-', ..];
        if (isIso)
        {
            return default;
        }

        var dayFirst = Read(date, DateOrder.DayFirst);
        var monthFirst = Read(date, DateOrder.MonthFirst);
        if (dayFirst is null && monthFirst is null)
        {
            return default;
        }

        if (dayFirst is null || monthFirst is null)
        {
            var order = monthFirst is null ? DateOrder.DayFirst : DateOrder.MonthFirst;
            return (order, InDoubt: false, Dotted: false);
        }

        // 01/01/2011 reads the same in both orders, but the days after it will not.
        var inDoubt = dayFirst != monthFirst || HasSameDayAndMonth(date);
        return (null, inDoubt, Dotted: date.Contains((byte)'.'));
    }

    /// <summary>Whether a date has no part of four digits, and starts with two.</summary>
    public static bool CouldHaveYearFirst(ReadOnlySpan<byte> date) => CouldHaveYearFirst(Parts(date));

    private static bool CouldHaveYearFirst(string[] parts) =>
        parts is [{ Length: 2 } first, _, { Length: <= 2 }] && !IsName(first);

    private static bool HasSameDayAndMonth(ReadOnlySpan<byte> date) =>
        Parts(date) is [{ Length: <= 2 } first, var second, _] && first == second;

    /// <summary>All three are empty when it cannot be told which part is which.</summary>
    private static (string Year, string Month, string Day) Arrange(string[] parts, DateOrder? order)
    {
        if (parts is [{ Length: 8 } packed])
        {
            return (packed[..4], packed[4..6], packed[6..]);
        }

        if (parts is not [var first, var second, var third])
        {
            return ("", "", "");
        }

        if ((first.Length == 4 && !IsName(first)) || (order == DateOrder.YearFirst && CouldHaveYearFirst(parts)))
        {
            return (Year: first, Month: second, Day: third);
        }

        if (IsName(first))
        {
            return (Year: third, Month: first, Day: second);
        }

        if (IsName(second) || order == DateOrder.DayFirst || first == second)
        {
            return (Year: third, Month: second, Day: first);
        }

        if (order == DateOrder.MonthFirst)
        {
            return (Year: third, Month: first, Day: second);
        }

        return ("", "", "");
    }

    private static bool IsName(string part) => !char.IsAsciiDigit(part[0]);

    private static DateOnly? DateOf(int year, int month, int day) =>
        PlantTime.IsPlausibleYear(year)
        && month is >= 1 and <= 12
        && day >= 1
        && day <= DateTime.DaysInMonth(year, month)
            ? new DateOnly(year, month, day)
            : null;

    /// <summary>The date's parts, without a weekday's name or the letter that joins the date to a clock.</summary>
    private static string[] Parts(ReadOnlySpan<byte> date)
    {
        if (date is [.., >= (byte)'0' and <= (byte)'9', (byte)'T' or (byte)'t' or (byte)'_'])
        {
            date = date[..^1];
        }

        var parts = Header.Decode(date).Split(Dividers, StringSplitOptions.RemoveEmptyEntries);
        return [.. parts.Where(part => NameIndex(CultureInfo.InvariantCulture.DateTimeFormat.DayNames, part) < 0)];
    }

    private static int YearOf(string text)
    {
        var year = Number(text);
        if (text.Length != 2 || year < 0)
        {
            return year;
        }

        return year < FirstYearOf1900s ? 2000 + year : 1900 + year;
    }

    /// <summary>From a number or a name. An unknown name gives 0.</summary>
    private static int MonthOf(string text)
    {
        var number = Number(text);
        return number >= 0 ? number : MonthIndex(text) + 1;
    }

    private static int MonthIndex(string name)
    {
        var english = NameIndex(CultureInfo.InvariantCulture.DateTimeFormat.MonthNames, name);
        if (english >= 0)
        {
            return english;
        }

        return Array.FindIndex(OtherMonths, names => names.Split(' ').Contains(name, StringComparer.OrdinalIgnoreCase));
    }

    private static int NameIndex(string[] names, string text) =>
        text.Length < ShortestNameLength
            ? -1
            : Array.FindIndex(names, name => name.StartsWith(text, StringComparison.OrdinalIgnoreCase));

    private static int Number(string text) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var number) ? number : -1;
}
