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

    private static readonly string[] Means = ["avg", "average", "mean", "mittel", "mittelwert", "moyenne", "średnia"];
    private static readonly string[] Extremes = ["min", "minimum", "max", "maximum", "std", "stdev", "stddev", "sd"];

    private static readonly string[] Hours =
    [
        "hour",
        "hr",
        "h",
        "he",
        "hourending",
        "hourbeginning",
        "ophour",
        "stunde",
        "godzina",
        "godz",
        "heure",
        "hora",
        "ora",
        "uur",
        "timme",
        "時",
        "時間",
        "時刻",
        "时",
        "小时",
        "시",
        "시간",
    ];

    private static readonly string[] UnitWords =
    [
        "unit",
        "units",
        "uom",
        "eu",
        "engunit",
        "engunits",
        "engineeringunits",
        "unitofmeasure",
        "einheit",
    ];

    private static readonly string[] FlagWords =
    [
        "qual",
        "valid",
        "status",
        "flag",
        "alarm",
        "confid",
        "integrity",
        "percentgood",
        "indicator",
        "qc",
        "calib",
        "fault",
        "error",
        "maint",
        "校正",
        "状态",
        "状態",
        "标记",
        "品質",
        "상태",
    ];

    public static bool IsMean(Header header) => Means.Contains(header.Key);

    public static bool IsExtreme(string text) => Extremes.Contains(Header.KeyOf(text));

    /// <summary>Whether the header of a time says that it is the end of its interval.</summary>
    public static bool SaysEnd(Header header) =>
        header.Key
            is "he"
                or "end"
                or "ende"
                or "bis"
                or "koniec"
                or "终止时间"
                or "结束时间"
                or "終了時刻"
                or "종료시간"
        || header
            .Text.Split(' ', '_', '-', '(', ')', '[', ']')
            .Any(word => word.ToLowerInvariant() is "end" or "ending" or "ended")
        || header.Key is "endtime" or "enddate" or "endzeit" or "periodend" or "intervalend" or "hourending";

    public static bool IsHour(Header header) => Hours.Any(header.Is);

    public static bool IsUnit(Header header) =>
        UnitWords.Contains(header.Key)
        || header.Key.EndsWith("unit", StringComparison.Ordinal)
        || header.Key.EndsWith("units", StringComparison.Ordinal);

    /// <summary>Whether any part of the header suggests that its column judges readings.</summary>
    public static bool SuggestsFlags(Header header) =>
        IsQuality(header) || FlagWords.Any(word => header.Key.Contains(word, StringComparison.Ordinal));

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
