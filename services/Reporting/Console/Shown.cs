using System.Globalization;
using Ostwald.Contracts.Envelopes;
using Ostwald.Contracts.Findings;
using Ostwald.Reports;

namespace Ostwald.Reporting.Console;

/// <summary>How figures read on a page. One that is undefined is a dash, never 0.</summary>
public static class Shown
{
    public static string Number(double? value, int decimals = 0) =>
        value?.ToString($"N{decimals}", CultureInfo.InvariantCulture) ?? Readable.Absent;

    public static string Signed(double? value, int decimals = 0) =>
        value > 0 ? $"+{Number(value, decimals)}" : Number(value, decimals);

    /// <summary>Five or six digits, whatever the size.</summary>
    public static string Figure(double? value)
    {
        if (value is null)
        {
            return Readable.Absent;
        }

        var format = Math.Abs(value.Value) switch
        {
            >= 1000 => "#,0.#",
            >= 1 => "0.###",
            _ => "0.#######",
        };
        return value.Value.ToString(format, CultureInfo.InvariantCulture);
    }

    public static string KgPerTonne(double? factor) => Number(factor * 1000, 3);

    public static string Percent(double share) => string.Create(CultureInfo.InvariantCulture, $"{100 * share:0.##}%");

    public static string Age(TimeSpan age) =>
        age switch
        {
            { TotalMinutes: < 2 } => $"{Math.Max(0, age.TotalSeconds):N0} s",
            { TotalHours: < 2 } => $"{age.TotalMinutes:N0} min",
            { TotalHours: < 48 } => $"{age.TotalHours:N0} h",
            _ => $"{age.TotalDays:N0} days",
        };

    public static string Range(PermittedRange? range) =>
        range switch
        {
            { Min: not null, Max: not null } => $"{Figure(range.Min)} to {Figure(range.Max)}",
            { Min: not null } => $"from {Figure(range.Min)}",
            { Max: not null } => $"up to {Figure(range.Max)}",
            _ => "any value",
        };

    /// <summary>The style sheet's class for a badge or a notice.</summary>
    public static string Tone(Severity severity) =>
        severity switch
        {
            Severity.Blocking => "bad",
            Severity.Warning => "warn",
            _ => "",
        };
}
