using System.Globalization;
using Ostwald.Tables.Cells;

namespace Ostwald.Readings.Exports;

/// <summary>Whether an entry in a quality column means good.</summary>
internal static class QualityCodes
{
    private const int FirstGoodOpcCode = 192;

    private static readonly string[] Good = ["good", "ok", "okay", "valid", "normal", "gut"];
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

    public static bool IsVerdict(string entry) =>
        Header.KeyOf(entry) is var key && (Good.Contains(key) || key.StartsWith("bad", StringComparison.Ordinal));

    /// <summary>Null when the entry could mean either. An empty entry flags nothing.</summary>
    public static bool? IsGood(string entry, Header column, IReadOnlyList<string>? stated)
    {
        var key = Header.KeyOf(entry);
        if (entry.Length == 0 || stated is not null)
        {
            return entry.Length == 0 || stated!.Any(good => good.Equals(entry, StringComparison.OrdinalIgnoreCase));
        }

        // In a status column 0 is "no fault". In OPC's quality and WinCC's validity it is "bad".
        var asksForFault = new[] { "status", "flag", "questionable" }.Any(word =>
            column.Key.Contains(word, StringComparison.Ordinal)
        );
        var isQuestion = column.Key.Contains("questionable", StringComparison.Ordinal);
        return long.TryParse(entry, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var code)
                ? code switch
                {
                    0 => asksForFault,
                    1 => isQuestion ? false
                    : asksForFault ? null
                    : true,
                    >= FirstGoodOpcCode and < 256 => true,
                    _ => false,
                }
            : key is "true" or "false" or "yes" or "no"
                ? (asksForFault && !isQuestion ? null : key is "true" or "yes" != isQuestion)
            : Good.Any(word => key.StartsWith(word, StringComparison.Ordinal)) ? true
            : key.Length == 0 || Bad.Any(word => key.Contains(word, StringComparison.Ordinal)) ? false
            : null;
    }
}
