using System.Text.RegularExpressions;
using Ostwald.Contracts.Readings;

namespace Ostwald.Plants.Numbers;

/// <summary>
/// What a header says in brackets, or a unit row in its cell. It may be a unit in any spelling, or a tag or a remark.
/// </summary>
public static partial class StatedUnits
{
    /// <summary>Whether the text is plainly a unit, and a different one from <paramref name="mapped"/>.</summary>
    public static bool Contradicts(string text, Channel channel, Unit mapped)
    {
        var stated = UnitSpelling.FromHeader(text);

        // The oxidation pressure is only compared with itself, so a gauge pressure will do.
        if (channel == Channel.OxidationPressure && !mapped.IsGauge)
        {
            stated = WithoutGaugeSuffix(stated);
        }

        // "1" is the name of a unit, but in a header it is not plainly one.
        var known = stated == "1" ? null : Units.Find(channel, stated);
        return known is null ? AnyUnit().IsMatch(stated) : !ConvertsAlike(known, mapped);
    }

    /// <summary>Whether the text is plainly a unit, and not tonnes or tonnes a day.</summary>
    public static bool ContradictsTonnes(string text)
    {
        var stated = UnitSpelling.FromHeader(text);
        return stated != "t/d" && AnyUnit().IsMatch(stated);
    }

    internal static bool IsUnit(string spelling) => AnyUnit().IsMatch(spelling);

    private static string WithoutGaugeSuffix(string unit) =>
        unit.EndsWith('g') && AnyUnit().IsMatch(unit[..^1]) ? unit[..^1] : unit;

    // Two names may mean one unit, as hPa and mbar do.
    internal static bool ConvertsAlike(Unit one, Unit other) => one with { Name = other.Name } == other;

    [GeneratedRegex(
        """
            ^(
                % | pp[mb]v?                                # shares
              | [sa]?cf[mhd]                                # flows in cubic feet
              | k?lbs? | k[gt] | m3 | short                 # amounts other than tonnes
              | deg[cfr]                                    # temperatures
              | (m?bar|[hkm]?pa|psi)[ag]? | atm | torr      # pressures
              | (mm|in)(hg|h2o|wc)                          # pressures as a column of liquid
              | [a-z]{1,5}3?/(s|min|h|d|l|[ns]?m3|cm2)      # anything per time, volume or area
            )$
            """,
        RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex AnyUnit();
}
