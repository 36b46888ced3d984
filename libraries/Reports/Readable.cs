using System.Globalization;
using System.Text.RegularExpressions;

namespace Ostwald.Reports;

/// <summary>Times and names as they read in reports, alerts and the console alike.</summary>
public static partial class Readable
{
    /// <summary>What stands for a value that is undefined: a dash, never 0.</summary>
    public const string Absent = "–";

    public static string Date(DateTimeOffset? time) =>
        time?.ToString("d MMM yyyy", CultureInfo.InvariantCulture) ?? Absent;

    public static string Time(DateTimeOffset? time) =>
        time?.ToString("yyyy-MM-dd HH:mm", CultureInfo.InvariantCulture) ?? Absent;

    /// <summary>A name in code as words: "restatementPending" is "Restatement pending".</summary>
    public static string Words(object name)
    {
        var words = WordBoundary().Replace($"{name}", " ").Replace('-', ' ').ToLowerInvariant();
        if (words.Length == 0)
        {
            return "";
        }

        var capitalised = $"{char.ToUpperInvariant(words[0])}{words[1..]}";
        return Acronym().Replace(capitalised, acronym => acronym.Value.ToUpperInvariant());
    }

    [GeneratedRegex("(?<=[a-z0-9])(?=[A-Z])")]
    private static partial Regex WordBoundary();

    [GeneratedRegex(@"\b(n2o|qal\d|ast|rata)\b", RegexOptions.IgnoreCase)]
    private static partial Regex Acronym();
}
