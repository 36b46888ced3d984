using System.Globalization;
using System.Text;
using Ostwald.Contracts.Readings;

namespace Ostwald.Tables.Cells;

/// <summary>Numbers as people and locales write them: grouped, in brackets, with a unit, or in other scripts.</summary>
internal static class NumberText
{
    private static readonly string[] GroupMarks = [" ", "\u00A0", "\u202F", "\u2009", "'", "’"];

    /// <summary>
    /// The cell as ASCII sign, digits, points, commas and exponent, with every other group mark as a space. Null if it
    /// is text.
    /// </summary>
    public static string? Normalise(ReadOnlySpan<byte> cell, string? unit)
    {
        if (!cell.ContainsAnyInRange((byte)'0', (byte)'9') && Ascii.IsValid(cell))
        {
            return null;
        }

        var text = string.Concat(Header.Decode(cell).TrimStart('\'').Select(AsAscii));
        if (unit is not (null or "1") && text.EndsWith(unit, StringComparison.OrdinalIgnoreCase))
        {
            text = text[..^unit.Length].TrimEnd();
        }

        text = WithLeadingMinus(text);
        foreach (var groupMark in GroupMarks)
        {
            text = text.Replace(groupMark, " ", StringComparison.Ordinal);
        }

        var isNumeric = text.Any(char.IsAsciiDigit) && text.All(CanBeInNumber) && !StartsWithExponent(text);
        return isNumeric ? text : null;
    }

    /// <summary>Reads what <see cref="Normalise"/> gave. Null if it is no number with this decimal mark.</summary>
    public static double? Parse(string text, DecimalMark mark)
    {
        var decimalMark = mark == DecimalMark.Point ? '.' : ',';
        var groupMark = mark == DecimalMark.Point ? ',' : '.';
        var whole = text.Split(decimalMark, 'e', 'E')[0];
        var rest = text[whole.Length..];
        if (rest.Contains(groupMark, StringComparison.Ordinal))
        {
            return null;
        }

        var groups = whole.TrimStart('+', '-').Split(groupMark, ' ');
        if (groups.Length > 1 && (!AreThousands(groups) || StartsWithExponent(rest)))
        {
            return null;
        }

        var plain = string.Concat(whole.Where(c => c != groupMark && c != ' ')) + rest.Replace(decimalMark, '.');
        return double.TryParse(plain, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) ? value : null;
    }

    // Other scripts' digits and marks make numbers too, which must not pass for status text.
    private static char AsAscii(char c) =>
        c switch
        {
            '−' or '–' => '-',
            '٫' => '.',
            >= '！' and <= '～' => (char)(c - '！' + '!'),
            _ => char.IsDigit(c) ? (char)('0' + (int)char.GetNumericValue(c)) : c,
        };

    // Accounts write a negative number as (5) or as 5-.
    private static string WithLeadingMinus(string text) =>
        text switch
        {
            ['(', .. var inner, ')'] => $"-{inner}",
            [not '-', .., '-'] => $"-{text[..^1]}",
            _ => text,
        };

    private static bool CanBeInNumber(char c) =>
        char.IsAsciiDigit(c) || c is '.' or ',' or ' ' or '+' or '-' or 'e' or 'E';

    private static bool StartsWithExponent(string text) => text is ['e' or 'E', ..];

    // India groups by twos ahead of the last three.
    private static bool AreThousands(string[] groups) =>
        groups[0].Length is >= 1 and <= 3
        && groups[0][0] != '0'
        && groups[^1].Length == 3
        && groups[1..^1].All(group => group.Length is 2 or 3);
}
