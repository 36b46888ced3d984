using System.Globalization;
using System.Text.RegularExpressions;
using Ostwald.Contracts.Findings;

namespace Ostwald.Reporting.Console;

/// <summary>How values read on a page. A figure that is undefined is a dash, never 0.</summary>
public static partial class Shown
{
    private const string Undefined = "–";

    public static string Number(double? value, int decimals = 0) =>
        value?.ToString($"N{decimals}", CultureInfo.InvariantCulture) ?? Undefined;

    public static string Signed(double? value, int decimals = 0) =>
        $"{(value > 0 ? "+" : "")}{Number(value, decimals)}";

    /// <summary>Five or six digits, whatever the size.</summary>
    public static string Figure(double? value) =>
        value?.ToString(
            Math.Abs(value.Value) switch
            {
                >= 1000 => "#,0.#",
                >= 1 => "0.###",
                _ => "0.#######",
            },
            CultureInfo.InvariantCulture
        )
        ?? Undefined;

    public static string KgPerTonne(double? factor) => Number(factor * 1000, 3);

    public static string Percent(double share) => string.Create(CultureInfo.InvariantCulture, $"{100 * share:0.##}%");

    public static string Date(DateTimeOffset? time) =>
        time?.ToString("d MMM yyyy", CultureInfo.InvariantCulture) ?? Undefined;

    public static string Time(DateTimeOffset? time) =>
        time?.ToString("yyyy-MM-dd HH:mm", CultureInfo.InvariantCulture) ?? Undefined;

    public static string Age(TimeSpan age) =>
        age.TotalHours switch
        {
            < 1 => "under an hour",
            < 48 => $"{age.TotalHours:N0} h",
            _ => $"{age.TotalDays:N0} days",
        };

    /// <summary>A name in code as words: "restatementPending" is "Restatement pending".</summary>
    public static string Words(object name) =>
        Capitals().Replace($"{name}", " ").Replace('-', ' ').ToLowerInvariant() is [var first, .. var rest]
            ? Acronyms().Replace($"{char.ToUpperInvariant(first)}{rest}", acronym => acronym.Value.ToUpperInvariant())
            : "";

    public static string Tone(Severity severity) =>
        severity switch
        {
            Severity.Blocking => "bad",
            Severity.Warning => "warn",
            _ => "",
        };

    [GeneratedRegex("(?<=[a-z0-9])(?=[A-Z])")]
    private static partial Regex Capitals();

    [GeneratedRegex(@"\b(n2o|qal\d|ast|rata)\b", RegexOptions.IgnoreCase)]
    private static partial Regex Acronyms();
}
