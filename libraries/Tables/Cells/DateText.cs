using System.Globalization;
using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Readings;

namespace Ostwald.Tables.Cells;

/// <summary>The date part of a timestamp: year first, day first, month first, or with the month's name.</summary>
internal static class DateText
{
    private static readonly char[] Dividers = ['-', '/', '.', ' ', ',', '\u00A0', '\''];

    // As German, Dutch, French, Spanish, Portuguese, Italian and Polish shorten them, where that is not the start of the English name.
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

        var (year, month, day) = Parts(date) switch
        {
            [{ Length: 8 } packed] => (packed[..4], packed[4..6], packed[6..]),
            [{ Length: 4 } y, var m, var d] when char.IsAsciiDigit(y[0]) => (y, m, d),
            [var m, var d, var y] when !char.IsAsciiDigit(m[0]) => (y, m, d),
            [var d, var m, var y] when !char.IsAsciiDigit(m[0]) || order == DateOrder.DayFirst || d == m => (y, m, d),
            [var m, var d, var y] when order == DateOrder.MonthFirst => (y, m, d),
            _ => ("", "", ""),
        };
        var fullYear = (year.Length, Number(year)) switch
        {
            (2, >= 0 and < 50 and var y) => 2000 + y,
            (2, >= 50 and var y) => 1900 + y,
            (_, var y) => y,
        };
        var monthNumber = Number(month) is >= 0 and var number ? number : MonthOf(month);
        return DateOf(fullYear, monthNumber, Number(day));
    }

    /// <summary>What a timestamp's date says of the order of day and month.</summary>
    public static (DateOrder? Order, bool InDoubt, bool Dotted) Evidence(ReadOnlySpan<byte> cell)
    {
        var date = cell[..TimeCell.ClockStart(cell)];
        return date is [_, _, _, >= (byte)'0', (byte)'-', _, _, (byte)'-', ..]
            ? default
            : (Read(date, DateOrder.DayFirst), Read(date, DateOrder.MonthFirst)) switch
            {
                (not null, null) => (DateOrder.DayFirst, false, false),
                (null, not null) => (DateOrder.MonthFirst, false, false),
                (null, null) => default,
                var (first, second) => (
                    null,
                    first != second || Parts(date) is [{ Length: <= 2 } a, var b, _] && a == b,
                    date.Contains((byte)'.')
                ),
            };
    }

    private static DateOnly? DateOf(int year, int month, int day) =>
        PlantTime.IsPlausibleYear(year)
        && month is >= 1 and <= 12
        && day >= 1
        && day <= DateTime.DaysInMonth(year, month)
            ? new DateOnly(year, month, day)
            : null;

    private static string[] Parts(ReadOnlySpan<byte> date) =>
        [
            .. Header
                .Decode(
                    date is [.., >= (byte)'0' and <= (byte)'9', (byte)'T' or (byte)'t' or (byte)'_'] ? date[..^1] : date
                )
                .Split(Dividers, StringSplitOptions.RemoveEmptyEntries)
                .Where(part => NameIndex(CultureInfo.InvariantCulture.DateTimeFormat.DayNames, part) < 0),
        ];

    private static int MonthOf(string name) =>
        1
        + (
            NameIndex(CultureInfo.InvariantCulture.DateTimeFormat.MonthNames, name) is >= 0 and var english
                ? english
                : Array.FindIndex(OtherMonths, names =>
                    names.Split(' ').Contains(name, StringComparer.OrdinalIgnoreCase)
                )
        );

    private static int NameIndex(string[] names, string text) =>
        text.Length < 3
            ? -1
            : Array.FindIndex(names, name => name.StartsWith(text, StringComparison.OrdinalIgnoreCase));

    private static int Number(string text) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var number) ? number : -1;
}
