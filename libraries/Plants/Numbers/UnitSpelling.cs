namespace Ostwald.Plants.Numbers;

/// <summary>
/// The ways in which a unit may be spelt. A mapping decides how readings are converted, so it may use only a few.
/// A file's header is only compared with the mapping, so it may use them all.
/// </summary>
internal static class UnitSpelling
{
    // Replaced in this order: "tonnes" must come before "tonne", and "ppmvd" before "ppmv".
    private static readonly Variant[] Variants =
    [
        new("³", "3", AllowedInMapping: true),
        new("²", "2"),
        new("^", ""),
        new("°", "deg", AllowedInMapping: true),
        new("º", "deg"), // The ordinal indicator, typed for a degree sign.
        new("deg ", "deg"),
        new(" /", "/"),
        new("/ ", "/"),
        new("µ", "u"), // The micro sign.
        new("μ", "u"), // The Greek letter.
        new("/hour", "/h"),
        new("/hr", "/h", AllowedInMapping: true),
        new("/day", "/d"),
        new("/sec", "/s"),
        new("tonnes", "t"),
        new("tonne", "t"),
        new("ppmvd", "ppm"),
        new("ppmv", "ppm", AllowedInMapping: true),
        new("m3n", "nm3"),
        new("mn3", "nm3"),
    ];

    private static readonly Variant[] MappingVariants = Array.FindAll(Variants, variant => variant.AllowedInMapping);

    private static readonly Dictionary<string, string> HeaderSynonyms = new()
    {
        // A stack's concentration is given at normal conditions, whether or not its unit says so.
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

    /// <summary>The usual spelling of a unit that a mapping or a test names. Its case is kept.</summary>
    public static string FromMapping(string name) => Respell(name.Trim(), MappingVariants);

    /// <summary>The usual spelling, in lower case, of the first word that a header gives as its unit.</summary>
    public static string FromHeader(string text)
    {
        var firstWord = Throughout(text).Split(' ', ',')[0];
        return Synonym(firstWord);
    }

    /// <summary>A whole header in lower case, with each unit in it spelt as usual.</summary>
    public static string Throughout(string text) => Respell(text.Trim().ToLowerInvariant(), Variants);

    public static string Synonym(string word) => HeaderSynonyms.GetValueOrDefault(word, word);

    private static string Respell(string text, Variant[] variants)
    {
        foreach (var variant in variants)
        {
            text = text.Replace(variant.Written, variant.Usual, StringComparison.Ordinal);
        }

        return text;
    }

    private sealed record Variant(string Written, string Usual, bool AllowedInMapping = false);
}
