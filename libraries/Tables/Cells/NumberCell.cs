using System.Globalization;
using Ostwald.Contracts.Readings;
using Ostwald.Contracts.Refusals;

namespace Ostwald.Tables.Cells;

/// <summary>Text is a missing value. Unclear is digits that could be read in more than one way, or in none, and is refused.</summary>
public enum NumberKind
{
    Number,
    Text,
    Unclear,
}

public static class NumberCell
{
    /// <summary>Starts a workbook's true number, which has a decimal point whatever the sheet's text cells have.</summary>
    public const char ExactMark = '\u0001';

    // Up to 15 digits and a power of ten are both exact in a double, so one division rounds correctly.
    private const int MaxExactDigits = 15;

    private static readonly string[] GroupMarks = [" ", "\u00A0", "\u202F", "\u2009", "'", "’"];

    private static ReadOnlySpan<double> PowersOfTen =>
        [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];

    /// <summary>The common case, and no more: digits with at most a minus and the decimal mark.</summary>
    public static bool TryReadPlain(ReadOnlySpan<byte> cell, byte mark, out double value)
    {
        value = 0;
        if (cell.Length is 0 or > MaxExactDigits)
        {
            return false;
        }

        var start = cell[0] == '-' ? 1 : 0;
        var (digits, markAt) = (0L, -1);
        for (var at = start; at < cell.Length; at++)
        {
            var digit = (uint)(cell[at] - '0');
            if (digit <= 9)
            {
                digits = (digits * 10) + digit;
            }
            else if (cell[at] == mark && markAt < 0)
            {
                markAt = at;
            }
            else
            {
                return false;
            }
        }

        value = (start == 0 ? digits : -digits) / PowersOfTen[markAt < 0 ? 0 : cell.Length - markAt - 1];
        return cell.Length > start + (markAt < 0 ? 0 : 1);
    }

    /// <summary>The byte to pass to <see cref="TryReadPlain"/>. With no known mark, only whole numbers are plain.</summary>
    public static byte PlainMark(DecimalMark? mark) =>
        (byte)(
            mark switch
            {
                DecimalMark.Point => '.',
                DecimalMark.Comma => ',',
                _ => '0',
            }
        );

    /// <summary>A number may be followed by <paramref name="unit"/>, and by nothing else.</summary>
    public static NumberKind Read(ReadOnlySpan<byte> cell, DecimalMark? mark, out double value, string? unit = null)
    {
        if (TryReadPlain(cell, PlainMark(mark), out value))
        {
            return NumberKind.Number;
        }

        if (Digits(cell, unit) is not { } text)
        {
            return NumberKind.Text;
        }

        var (asPoint, asComma) = (Parse(text, '.', ','), Parse(text, ',', '.'));
        var read = (cell[0] == ExactMark ? DecimalMark.Point : mark) switch
        {
            DecimalMark.Point => asPoint,
            DecimalMark.Comma => asComma,
            _ => asPoint is null || asComma is null || asPoint == asComma ? asPoint ?? asComma : null,
        };
        value = (read ?? 0) + 0.0;
        return read is null ? NumberKind.Unclear : NumberKind.Number;
    }

    /// <summary>The decimal mark, if this cell can be read with only one of the two.</summary>
    public static DecimalMark? Evidence(ReadOnlySpan<byte> cell) =>
        cell is [(byte)ExactMark, ..] || !cell.ContainsAny((byte)'.', (byte)',') || Digits(cell, "%") is not { } text
            ? null
            : (Parse(text, '.', ','), Parse(text, ',', '.')) switch
            {
                (not null, null) => DecimalMark.Point,
                (null, not null) => DecimalMark.Comma,
                _ => null,
            };

    public static string Refusal(ReadOnlySpan<byte> cell, DecimalMark? mark) =>
        mark is null && Read(cell, DecimalMark.Point, out _) == NumberKind.Number
            ? $"Nothing in this file tells whether {Quoted.Text(Header.Decode(cell))} has a decimal mark or a thousands mark. Set readings.decimalMark to 'point' or 'comma'."
            : $"{Quoted.Text(Header.Decode(cell))} is not a number as this file writes them{(mark is null ? "" : $", with a decimal {(mark == DecimalMark.Point ? "point" : "comma")}")}.";

    // The cell as sign, digits, marks and exponent, with every other group mark as a space; null if it is text.
    private static string? Digits(ReadOnlySpan<byte> cell, string? unit)
    {
        if (!cell.ContainsAnyInRange((byte)'0', (byte)'9') && System.Text.Ascii.IsValid(cell))
        {
            return null;
        }

        var text = string.Concat(Header.Decode(cell).TrimStart('\'').Select(AsAscii));
        text =
            unit is not (null or "1") && text.EndsWith(unit, StringComparison.OrdinalIgnoreCase)
                ? text[..^unit.Length].TrimEnd()
                : text;
        text = text switch
        {
            ['(', .. var inner, ')'] => $"-{inner}",
            [not '-', .., '-'] => $"-{text[..^1]}",
            _ => text,
        };
        text = GroupMarks.Aggregate(text, (plain, group) => plain.Replace(group, " ", StringComparison.Ordinal));
        return
            text.Any(char.IsAsciiDigit)
            && text.All(c => char.IsAsciiDigit(c) || c is '.' or ',' or ' ' or '+' or '-' or 'e' or 'E')
            && text is not ['e' or 'E', ..]
            ? text
            : null;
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

    private static double? Parse(string text, char decimalMark, char groupMark)
    {
        var whole = text.Split(decimalMark, 'e', 'E')[0];
        var groups = whole.TrimStart('+', '-').Split(groupMark, ' ');

        // India groups by twos ahead of the last three.
        var grouped =
            groups.Length == 1
            || (
                groups[0] is { Length: >= 1 and <= 3 } and not ['0', ..]
                && groups[^1].Length == 3
                && groups[1..^1].All(group => group.Length is 2 or 3)
            );
        var rest = text[whole.Length..];
        var plain = string.Concat(whole.Where(c => c != groupMark && c != ' ')) + rest.Replace(decimalMark, '.');
        return
            grouped
            && !rest.Contains(groupMark, StringComparison.Ordinal)
            && (groups.Length == 1 || rest is not ['e' or 'E', ..])
            && double.TryParse(plain, NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
            ? value
            : null;
    }
}
