using System.Globalization;
using Ostwald.Tables.Cells;

namespace Ostwald.Readings.Exports;

/// <summary>Whether an entry in a quality column means good.</summary>
internal static class QualityCodes
{
    private const int FirstGoodOpcCode = 192;
    private const int LastGoodOpcCode = 255;

    private static readonly string[] FaultHeaders = ["status", "flag", "questionable"];
    private static readonly string[] Good = ["good", "ok", "okay", "valid", "normal", "gut"];
    private static readonly string[] Verdicts = ["good", "bad", "invalid", "uncertain", "questionable", "schlecht"];
    private static readonly string[] Service =
    [
        "calib",
        "kalib",
        "zero",
        "span",
        "purge",
        "maint",
        "wartung",
        "校正",
        "校准",
        "교정",
    ];
    private static readonly string[] Bad =
    [
        "bad",
        "invalid",
        "uncertain",
        "questionable",
        "doubtful",
        "suspect",
        "error",
        "fail",
        "fault",
        "cal",
        "maint",
        "nodata",
        "timeout",
        "iotimeout",
        "comm",
        "offline",
        "missing",
        "stale",
        "schlecht",
        "nan",
    ];

    /// <summary>Whether an entry says "good" or "bad" in so many words.</summary>
    public static bool IsVerdict(string entry)
    {
        var key = Header.KeyOf(entry);
        return Good.Contains(key) || key.StartsWith("bad", StringComparison.Ordinal);
    }

    /// <summary>Whether an entry starts with a word that only a quality column has.</summary>
    public static bool StartsWithVerdict(string entry)
    {
        var key = Header.KeyOf(entry);
        return key is "ok" or "valid" or "gut" || Verdicts.Any(word => key.StartsWith(word, StringComparison.Ordinal));
    }

    /// <summary>The codes of OPC Classic: bad, uncertain or good, each with its causes and limits.</summary>
    public static bool IsOpcCode(string entry) =>
        int.TryParse(entry, out var code)
        && code is (>= 0 and < 36) or (>= 64 and < 96) or (>= 192 and < 196) or (>= 216 and < 220);

    public static bool IsGoodOpcCode(string entry) =>
        int.TryParse(entry, out var code) && code is >= FirstGoodOpcCode and <= LastGoodOpcCode;

    /// <summary>Whether a remark says that an analyser was not sampling.</summary>
    public static bool SpeaksOfService(string entry) =>
        Service.Any(word => entry.Contains(word, StringComparison.OrdinalIgnoreCase));

    public static bool IsBadWord(string entry) => entry.Any(char.IsLetter) && IsGoodWord(Header.KeyOf(entry)) == false;

    /// <summary>Null when the entry could mean either. An empty entry flags nothing.</summary>
    public static bool? IsGood(string entry, Header column, IReadOnlyList<string>? statedGood)
    {
        if (entry.Length == 0)
        {
            return true;
        }

        if (statedGood is not null)
        {
            return statedGood.Any(good => good.Equals(entry, StringComparison.OrdinalIgnoreCase));
        }

        if (long.TryParse(entry, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var code))
        {
            return IsGoodCode(code, column);
        }

        var key = Header.KeyOf(entry);
        return key switch
        {
            "true" or "yes" => IsGoodAnswer(answer: true, column),
            "false" or "no" => IsGoodAnswer(answer: false, column),
            _ => IsGoodWord(key),
        };
    }

    // In a status column 0 is "no fault". In OPC's quality and WinCC's validity it is "bad".
    private static bool? IsGoodCode(long code, Header column) =>
        code switch
        {
            0 => ReportsFaults(column),
            1 => IsGoodAnswer(answer: true, column),
            _ => code is >= FirstGoodOpcCode and <= LastGoodOpcCode,
        };

    // "Yes" is bad under "Questionable", good under "Valid", and could be either under "Status".
    private static bool? IsGoodAnswer(bool answer, Header column)
    {
        if (column.Key.Contains("questionable", StringComparison.Ordinal))
        {
            return !answer;
        }

        return ReportsFaults(column) ? null : answer;
    }

    private static bool? IsGoodWord(string key)
    {
        if (Good.Any(word => key.StartsWith(word, StringComparison.Ordinal)))
        {
            return true;
        }

        if (key.Length == 0 || Bad.Any(word => key.Contains(word, StringComparison.Ordinal)))
        {
            return false;
        }

        return null;
    }

    private static bool ReportsFaults(Header column) =>
        FaultHeaders.Any(word => column.Key.Contains(word, StringComparison.Ordinal));
}
