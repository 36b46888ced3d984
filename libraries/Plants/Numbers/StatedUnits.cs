using System.Text.RegularExpressions;
using Ostwald.Contracts.Readings;

namespace Ostwald.Plants.Numbers;

/// <summary>What a header says in brackets, or a unit row in its cell. It may be a unit in any spelling, or a tag or a remark.</summary>
public static partial class StatedUnits
{
    private static readonly (string From, string To)[] Spellings =
    [
        ("³", "3"),
        ("²", "2"),
        ("^", ""),
        ("°", "deg"),
        ("º", "deg"),
        ("deg ", "deg"),
        (" /", "/"),
        ("/ ", "/"),
        ("µ", "u"),
        ("μ", "u"),
        ("/hour", "/h"),
        ("/hr", "/h"),
        ("/day", "/d"),
        ("/sec", "/s"),
        ("tonnes", "t"),
        ("tonne", "t"),
        ("ppmvd", "ppm"),
        ("ppmv", "ppm"),
        ("m3n", "nm3"),
        ("mn3", "nm3"),
    ];

    // A stack's concentration is given at normal conditions, whether or not its unit says so.
    private static readonly Dictionary<string, string> Synonyms = new()
    {
        ["mg/m3"] = "mg/nm3",
        ["g/m3"] = "g/nm3",
        ["tph"] = "t/h",
        ["tpd"] = "t/d",
        ["mt/h"] = "t/h",
        ["mt/d"] = "t/d",
        ["bara"] = "bar",
        ["psia"] = "psi",
        ["vol%"] = "%",
        ["%vol"] = "%",
    };

    /// <summary>Whether the text is plainly a unit, and another than <paramref name="mapped"/>.</summary>
    public static bool Contradicts(string text, Channel channel, Unit mapped)
    {
        // The oxidation pressure is only compared with itself, so it may be above the atmosphere's.
        var key =
            KeyOf(text) is var stated
            && channel == Channel.OxidationPressure
            && stated is [.. var absolute, 'g']
            && AnyUnit().IsMatch(absolute)
                ? absolute
                : stated;
        return key is not "1" && Units.Find(channel, key == "mpa" ? "MPa" : key) is { } known
            ? known with { Name = mapped.Name } != mapped
            : AnyUnit().IsMatch(key);
    }

    /// <summary>Whether the text is plainly a unit, and not tonnes or tonnes a day.</summary>
    public static bool ContradictsTonnes(string text) => KeyOf(text) is not "t/d" and var key && AnyUnit().IsMatch(key);

    private static string KeyOf(string text)
    {
        var key = Spellings
            .Aggregate(text.Trim().ToLowerInvariant(), (soFar, spelling) =>
                soFar.Replace(spelling.From, spelling.To, StringComparison.Ordinal)
            )
            .Split(' ', ',')[0];
        return Synonyms.GetValueOrDefault(key, key);
    }

    [GeneratedRegex(
        "^(%|pp[mb]v?|[sa]?cf[mhd]|k?lbs?|k[gt]|m3|short|deg[cfr]|(m?bar|[hkm]?pa|psi)[ag]?|atm|torr|(mm|in)(hg|h2o|wc)|[a-z]{1,5}3?/(s|min|h|d|l|[ns]?m3|cm2))$"
    )]
    private static partial Regex AnyUnit();
}
