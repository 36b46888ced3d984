using Ostwald.Tables.Cells;

namespace Ostwald.Readings.Exports;

/// <summary>What historians and loggers call the columns that are not channels.</summary>
internal static class CommonHeaders
{
    private static readonly string[] Times =
    [
        "time",
        "timestamp",
        "datetime",
        "date",
        "timestring",
        "tmstamp",
        "ts",
        "dateandtime",
        "localtime",
        "epoch",
        "zeit",
        "zeitstempel",
        "datum",
        "uhrzeit",
        "czas",
        "data",
        "fecha",
        "hora",
        "heure",
    ];

    private static readonly string[] Tags =
    [
        "tag",
        "tagname",
        "tagid",
        "varname",
        "variable",
        "name",
        "point",
        "pointname",
        "item",
        "itemid",
        "channel",
        "parameter",
        "signal",
        "sensor",
    ];
    private static readonly string[] Values = ["value", "varvalue", "val", "reading", "wert", "valuey"];
    private static readonly string[] Qualities =
    [
        "quality",
        "qualitycode",
        "validity",
        "valid",
        "isgood",
        "good",
        "status",
        "flag",
        "q",
        "questionable",
    ];

    public static bool IsTimeKey(string key) => Times.Contains(WithoutNumber(key));

    /// <summary>"time2" becomes "time".</summary>
    public static string WithoutNumber(string key) => key.TrimEnd("0123456789".ToCharArray());

    public static bool IsTime(Header header) => IsTimeKey(header.Key);

    public static bool IsTag(Header header) => Tags.Contains(header.Key);

    public static bool IsValue(Header header) => Values.Contains(header.Key);

    public static bool IsQuality(Header header) => Qualities.Contains(header.Key);

    public static bool IsTimeOf(Header header, string name) => Joins(header, name, Times);

    public static bool IsValueOf(Header header, string name) => Joins(header, name, Values);

    public static bool IsQualityOf(Header header, string name) => Joins(header, name, Qualities);

    /// <summary>Whether the header is the name with one of the words after or before it, as "N2O Quality" is.</summary>
    private static bool Joins(Header header, string name, string[] words)
    {
        var nameKey = Header.KeyOf(name);
        if (nameKey.Length == 0)
        {
            return false;
        }

        var key = header.Key;
        var wordFollows = key.StartsWith(nameKey, StringComparison.Ordinal) && words.Contains(key[nameKey.Length..]);
        var wordLeads = key.EndsWith(nameKey, StringComparison.Ordinal) && words.Contains(key[..^nameKey.Length]);
        return wordFollows || wordLeads;
    }
}
