using System.Globalization;
using System.Text.RegularExpressions;
using Ostwald.Contracts.Readings;

namespace Ostwald.Plants.Numbers;

/// <summary>Finds the units that a header, a tag or a cell mentions, wherever in it they stand.</summary>
public static partial class UnitLabels
{
    private const char LastLatin = '\u024F';

    /// <summary>The units that could be this channel's. What is in brackets may be any unit.</summary>
    public static List<string> MentionedIn(string text, Channel channel)
    {
        var respelt = Respell(text);
        var bracketed = Bracketed().Matches(respelt).SelectMany(inner => Of(inner.Groups[1].Value, channel));
        var words = WordsOf(Bracketed().Replace(respelt, " "));

        // The first of several words is the name, as in PA_101.
        var loose = words.Skip(words.Count > 1 ? 1 : 0).Where(word => IsOfChannel(word, channel));
        return [.. loose, .. bracketed];
    }

    /// <summary>As <see cref="MentionedIn"/>, but only units of the channel's own kind, even in brackets.</summary>
    public static List<string> InRemark(string text, Channel channel) =>
        WordsOf(Respell(text)).FindAll(word => IsOfChannel(word, channel));

    /// <summary>Whether a text is some unit, of whatever kind.</summary>
    public static bool IsAnyUnit(string text) => WordsOf(Respell(text)) is [var word] && StatedUnits.IsUnit(word);

    /// <summary>The units in a text that is there to give one, as a unit row's cell is.</summary>
    public static List<string> Of(string text, Channel channel)
    {
        var words = WordsOf(Respell(text));
        var isTemperature = channel is Channel.StackTemperature or Channel.OxidationTemperature;
        if (isTemperature && words is ["c" or "f" or "k"])
        {
            return [words[0] == "k" ? "k" : $"deg{words[0]}"];
        }

        // What stands before a unit may multiply it, and a word of another script may mean anything.
        var first = words.FindIndex(word => IsOfChannel(word, channel) || IsOfChannel(AsciiEnd(word), channel));
        var hasUnknownLead =
            first >= 0
            && (words[..first].Exists(word => !HarmlessLead().IsMatch(word)) || !IsOfChannel(words[first], channel));
        if (hasUnknownLead || (first >= 0 && words.Exists(word => word.Any(c => char.IsLetter(c) && c > LastLatin))))
        {
            return [text];
        }

        bool IsUnit(string word, int index) =>
            IsOfChannel(word, channel) || (index == 0 && (StatedUnits.IsUnit(word) || Amount().IsMatch(word)));
        return [.. words.Where(IsUnit)];
    }

    /// <param name="label">As this class spells it.</param>
    public static Unit? Find(string label, Channel channel) => Units.Find(channel, label);

    public static bool Means(string label, Channel channel, Unit mapped)
    {
        if (Find(label, channel) is not { } unit)
        {
            return false;
        }

        // The oxidation pressure is only compared with itself, so a gauge pressure will do.
        var mayBeGauge = channel == Channel.OxidationPressure && !mapped.IsGauge;

        // Gauges are often labelled without their g.
        var saysNeither = mapped.IsGauge && !unit.IsGauge;
        return StatedUnits.ConvertsAlike(
            mayBeGauge || saysNeither ? unit with { IsGauge = mapped.IsGauge } : unit,
            mapped
        );
    }

    /// <summary>Whether the text says that a pressure is absolute.</summary>
    public static bool SaysAbsolute(string text) => Absolute().IsMatch(text.ToLowerInvariant());

    public static bool IsRate(Unit unit) => unit.Name == "scfh" || unit.Name is [.., '/', 'h' or 'd'];

    /// <summary>Whether the label is what a rate counts, as Nm3 is for Nm3/h.</summary>
    public static bool IsAmountOf(string label, Unit rate) =>
        IsRate(rate) && rate.Name[..^(rate.Name == "scfh" ? 1 : 2)].Equals(label, StringComparison.OrdinalIgnoreCase);

    /// <summary>The time that a rate is per.</summary>
    public static double SecondsOf(Unit rate) => rate.Name.EndsWith("/d", StringComparison.Ordinal) ? 86_400 : 3600;

    public static GasBasis? BasisIn(string text) =>
        Basis().Match(text) is { Success: true } found
            ? (found.Groups["wet"].Success ? GasBasis.Wet : GasBasis.Dry)
            : null;

    /// <summary>As in "Acid 60%".</summary>
    public static double? PercentageIn(string text) =>
        Percentage().Match(text) is { Success: true } found
            ? double.Parse(found.Groups[1].Value.Replace(',', '.'), CultureInfo.InvariantCulture)
            : null;

    public static bool SaysCorrectedForOxygen(string text) => AtOxygen().IsMatch(text);

    private static string Respell(string text)
    {
        // Only its case tells a millipascal from a megapascal.
        var narrow = string.Concat(text.Select(c => c is >= '！' and <= '～' ? (char)(c - '！' + '!') : c));
        var spelt = narrow
            .Replace("mPa", "millipa", StringComparison.Ordinal)
            .Replace("℃", "°C", StringComparison.Ordinal)
            .Replace("℉", "°F", StringComparison.Ordinal)
            .Replace("㎥", "m3", StringComparison.Ordinal)
            .Replace("㎎", "mg", StringComparison.Ordinal);
        spelt = UnitSpelling.Throughout(spelt);
        spelt = Per().Replace(spelt, "${amount}/${per}");
        spelt = Gauge().Replace(spelt, "${unit}g");
        spelt = Absolute().Replace(spelt, "${unit}");
        spelt = AtNormal().Replace(spelt, "nm3${per}");
        return Thousands().Replace(spelt, " k${unit}");
    }

    private static string AsciiEnd(string word) => word[(word.AsSpan().LastIndexOfAnyExceptInRange(' ', '~') + 1)..];

    private static List<string> WordsOf(string respelt) =>
        [
            .. respelt
                .Split(
                    [' ', '_', ',', ';', ':', '(', ')', '[', ']', '{', '}', '|', '='],
                    StringSplitOptions.RemoveEmptyEntries
                )
                .Select(word => Renamed(UnitSpelling.Synonym(WithoutName(word)))),
        ];

    // "N2O / ppm" has lost its spaces by now.
    private static string WithoutName(string word)
    {
        var slash = word.IndexOf('/', StringComparison.Ordinal);
        var isNameAndUnit = slash > 0 && !StatedUnits.IsUnit(word) && StatedUnits.IsUnit(word[(slash + 1)..]);
        return isNameAndUnit && !Amount().IsMatch(word[(slash + 1)..]) ? word[(slash + 1)..] : word;
    }

    private static string Renamed(string word) =>
        word switch
        {
            "celsius" => "degc",
            "fahrenheit" => "degf",
            "kelvin" or "degk" => "k",
            "am3/h" => "m3/h",
            "ppmd" or "ppmw" or "ppmvw" or "vppm" or "vpm" => "ppm",
            "mmwc" => "mmh2o",
            "inwc" => "inh2o",
            _ => word,
        };

    private static bool IsOfChannel(string word, Channel channel)
    {
        var kind = Units.Of(channel)[0].Name switch
        {
            "mg/Nm3" => "concentration",
            "Nm3/h" or "t/h" => "flow",
            "degC" => "temperature",
            "kPa" => "pressure",
            "%" => "share",
            _ => "",
        };
        var found = ByKind().Match(word);
        return found.Groups[kind].Success || (kind == "share" && found.Groups["concentration"].Success);
    }

    [GeneratedRegex(
        """
            ^( (?<concentration> pp[mb]v? | [muk]?g/[nsad]?m3 | lb/[a-z]+ )
             | (?<flow> (k?[nsae]?m3|k?g|k?t|k?lbs?|l)/(s|min|h|d) | k?[sa]?cf[mhd] | (m|ft)/s | k?nm3 )
             | (?<temperature> deg[cfr] )
             | (?<pressure> (m?bar|[hkm]?pa|millipa|psi)g? | torr | (mm|in)(hg|h2o) | kgf?/cm2g? )
             | (?<share> % ) )$
            """,
        RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex ByKind();

    [GeneratedRegex("^(in|as|units?|n2o|nh3|hno3|avg|average|mean|value|pv|dry|wet|[a-z]+-?[0-9]{3,}[a-z]?)$")]
    private static partial Regex HarmlessLead();

    [GeneratedRegex("^(k?n?m3|k?t|kg|scf)$")]
    private static partial Regex Amount();

    [GeneratedRegex(@"[(\[]([^()\[\]]*)[)\]]")]
    private static partial Regex Bracketed();

    // Nm3_h, kg per h, Nm3h, and mg·m-3.
    [GeneratedRegex(
        """
            (?<![a-z0-9]) (
                (?<amount>k?n?m3|kg|t|mg|g) (_|[_\ ]per[_\ ]) (?<per>h|d|s|min|n?m3) (r|our|ay)?
              | (?<amount>k?n?m3|kg) (?<per>h)
              | (?<amount>k?n?m3|kg|t|m) [\ ·.*] (?<per>h|d|s|min) (-1|⁻¹)
            ) (?![a-z0-9])
            """,
        RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex Per();

    [GeneratedRegex(
        @"(?<![a-z])(?<unit>m?bar|[hkm]?pa|psi)([ _]?[(\[](g|ü|gauge|rel)[)\]]"
            + @"|[ _,]*(g|ü|gauge|rel|表压|ゲージ|изб)(?![a-z]))"
    )]
    private static partial Regex Gauge();

    [GeneratedRegex(@"(?<![a-z])(?<unit>m?bar|[hkm]?pa|psi)([ _]?[(\[](a|abs)[)\]]|[ _,]*(a|abs|absolute)(?![a-z]))")]
    private static partial Regex Absolute();

    [GeneratedRegex(@"(?<![a-z])m3(\s?\(n\)(?<per>/h)?|(?<per>/h)?\s?(\(n\)|i\.\s?n\.))")]
    private static partial Regex AtNormal();

    [GeneratedRegex(
        @"(?<![a-z0-9.])[x×*]?\s*(1000|103|1e3|千|천|tys\.?|tsd\.?)\s*(?<unit>n?m3(/h)?)"
            + @"|(?<unit>n?m3(/h)?)\s*[x×*]\s*(1000|103|1e3)"
    )]
    private static partial Regex Thousands();

    [GeneratedRegex(
        @"(?<![a-z])((?<wet>wet|feucht|ppmv?w)|dry|trocken|ppmv?d)(?![a-z])",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Basis();

    [GeneratedRegex(@"(?<![\p{L}0-9.,])([0-9]{2,3}([.,][0-9]+)?)\s*%")]
    private static partial Regex Percentage();

    [GeneratedRegex(@"[0-9]\s*%\s*O[2₂]", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex AtOxygen();
}
