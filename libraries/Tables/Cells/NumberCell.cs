using Ostwald.Contracts.Readings;
using Ostwald.Contracts.Refusals;

namespace Ostwald.Tables.Cells;

/// <summary>
/// Text is a missing value. Unclear is digits that could be read in more than one way, or in none, and is refused.
/// </summary>
public enum NumberKind
{
    Number,
    Text,
    Unclear,
}

/// <summary>Reads a cell as a number, with the file's decimal mark if that is known.</summary>
public static class NumberCell
{
    /// <summary>
    /// Starts a workbook's true number, which has a decimal point whatever the sheet's text cells have.
    /// </summary>
    public const char ExactMark = '\u0001';

    // Up to 15 digits and a power of ten are both exact in a double, so one division rounds correctly.
    private const int MaxExactDigits = 15;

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
        var digits = 0L;
        var markAt = -1;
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

        var decimals = markAt < 0 ? 0 : cell.Length - markAt - 1;
        value = (start == 0 ? digits : -digits) / PowersOfTen[decimals];

        // A sign or a mark without a digit is no number.
        var otherBytes = start + (markAt < 0 ? 0 : 1);
        return cell.Length > otherBytes;
    }

    /// <summary>
    /// The byte to pass to <see cref="TryReadPlain"/>. With no known mark, only whole numbers are plain.
    /// </summary>
    public static byte PlainMark(DecimalMark? mark) =>
        mark switch
        {
            DecimalMark.Point => (byte)'.',
            DecimalMark.Comma => (byte)',',
            _ => (byte)'0',
        };

    /// <summary>A number may be followed by <paramref name="unit"/>, and by nothing else.</summary>
    public static NumberKind Read(ReadOnlySpan<byte> cell, DecimalMark? mark, out double value, string? unit = null)
    {
        if (TryReadPlain(cell, PlainMark(mark), out value))
        {
            return NumberKind.Number;
        }

        if (NumberText.Normalise(cell, unit) is not { } text)
        {
            return NumberKind.Text;
        }

        var knownMark = cell[0] == ExactMark ? DecimalMark.Point : mark;
        var read = knownMark is { } known ? NumberText.Parse(text, known) : ParseWithEitherMark(text);

        // Adding 0.0 turns a negative zero into zero.
        value = (read ?? 0) + 0.0;
        return read is null ? NumberKind.Unclear : NumberKind.Number;
    }

    /// <summary>The decimal mark, if this cell can be read with only one of the two.</summary>
    public static DecimalMark? Evidence(ReadOnlySpan<byte> cell)
    {
        if (cell is [(byte)ExactMark, ..] || !cell.ContainsAny((byte)'.', (byte)','))
        {
            return null;
        }

        if (NumberText.Normalise(cell, "%") is not { } text)
        {
            return null;
        }

        return (NumberText.Parse(text, DecimalMark.Point), NumberText.Parse(text, DecimalMark.Comma)) switch
        {
            (not null, null) => DecimalMark.Point,
            (null, not null) => DecimalMark.Comma,
            _ => null,
        };
    }

    /// <summary>Why a cell is <see cref="NumberKind.Unclear"/>.</summary>
    public static string Refusal(ReadOnlySpan<byte> cell, DecimalMark? mark)
    {
        var text = Quoted.Text(Header.Decode(cell));
        if (mark is not null)
        {
            var markName = mark == DecimalMark.Point ? "point" : "comma";
            return $"{text} is not a number as this file writes them, with a decimal {markName}.";
        }

        if (Read(cell, DecimalMark.Point, out _) == NumberKind.Number)
        {
            return $"Nothing in this file tells whether {text} has a decimal mark or a thousands mark. "
                + "Set readings.decimalMark to 'point' or 'comma'.";
        }

        return $"{text} is not a number as this file writes them.";
    }

    /// <summary>Null when neither mark gives a number, or the two give different ones.</summary>
    private static double? ParseWithEitherMark(string text)
    {
        var withPoint = NumberText.Parse(text, DecimalMark.Point);
        var withComma = NumberText.Parse(text, DecimalMark.Comma);
        if (withPoint is not null && withComma is not null && withPoint != withComma)
        {
            return null;
        }

        return withPoint ?? withComma;
    }
}
