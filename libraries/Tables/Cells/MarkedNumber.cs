using System.Text;
using System.Text.RegularExpressions;

namespace Ostwald.Tables.Cells;

/// <summary>A number with something before or after it: a unit, a multiple such as K, a flag, or "&gt;".</summary>
public sealed partial record MarkedNumber(byte[] Digits, string Mark)
{
    /// <summary>Null for a plain number, and for text that starts with none.</summary>
    public static MarkedNumber? In(ReadOnlySpan<byte> cell)
    {
        if (!cell.ContainsAnyInRange((byte)'0', (byte)'9') || !cell.ContainsAnyExceptInRange((byte)'+', (byte)'9'))
        {
            return null;
        }

        var found = Parts().Match(Header.Decode(cell));
        var mark = $"{found.Groups["before"]}{found.Groups["after"]}";
        if (!found.Success || mark.Length == 0 || NumberCell.Read(cell, null, out _) == NumberKind.Number)
        {
            return null;
        }

        var exactMark = cell[0] == NumberCell.ExactMark ? $"{NumberCell.ExactMark}" : "";
        return new MarkedNumber(Encoding.UTF8.GetBytes($"{exactMark}{found.Groups["number"]}"), mark);
    }

    /// <summary>The cell without any mark.</summary>
    public static ReadOnlySpan<byte> DigitsOf(ReadOnlySpan<byte> cell) => In(cell) is { } marked ? marked.Digits : cell;

    // 1.#QNAN and its kin are how old Windows programs print "not a number".
    [GeneratedRegex(
        """
            ^(?!-?1[.,]\#) (?<before>[<>≤≥~≈*]=?)? \s*
            (?<number> [-+−]? [.,]? \d ([\d.,'’\s]*\d)? ([eE][-+]?\d+)? ) \s* (?<after>.*)$
            """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.Singleline
    )]
    private static partial Regex Parts();
}
