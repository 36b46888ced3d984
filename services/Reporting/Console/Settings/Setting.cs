using Microsoft.AspNetCore.Mvc.Rendering;
using Ostwald.Contracts.Json;
using Ostwald.Contracts.Plants;
using Ostwald.Reports;

namespace Ostwald.Reporting.Console.Settings;

public enum SettingKind
{
    Text,
    Number,
    Date,
    Time,
    Flag,

    /// <summary>Texts with commas between them.</summary>
    Texts,

    /// <summary>Numbers with commas between them.</summary>
    Numbers,

    /// <summary>Names, each with a number, such as "Pt 90, Rh 10".</summary>
    Pairs,

    /// <summary>A tick that says whether an object is there at all, even with nothing in it.</summary>
    Presence,
}

/// <summary>
/// One field of a form, and the place in the document that it edits, such as <c>regulations[0].limit</c>.
/// </summary>
public sealed record Setting(string Path, string Label, SettingKind Kind = SettingKind.Text, string? Hint = null)
{
    public bool Required { get; init; }

    public IReadOnlyList<SelectListItem>? Options { get; init; }

    /// <summary>Its entry in the glossary.</summary>
    public string? Term { get; init; }

    public string InputType =>
        Kind switch
        {
            SettingKind.Number => "number",
            SettingKind.Date => "date",
            SettingKind.Time => "datetime-local",
            SettingKind.Flag or SettingKind.Presence => "checkbox",
            _ => "text",
        };

    /// <param name="blank">What choosing none means. Null if one must be chosen.</param>
    public static Setting Choice<TEnum>(string path, string label, string? blank, string? hint = null)
        where TEnum : struct, Enum
    {
        var options = Enum.GetValues<TEnum>()
            .Select(value => new SelectListItem(Readable.Words(value), OstwaldJson.NameOf(value)));
        return new Setting(path, label, SettingKind.Text, hint)
        {
            Options = [.. blank is null ? options : options.Prepend(new SelectListItem(blank, ""))],
            Required = blank is null,
        };
    }
}

/// <param name="IsFolded">Shown only when it is asked for.</param>
public sealed record SettingGroup(
    string Title,
    IReadOnlyList<Setting> Settings,
    string? Note = null,
    bool IsFolded = false
);

public sealed record SettingSection(string Id, string Title, Func<Plant, IEnumerable<SettingGroup>> Groups);
