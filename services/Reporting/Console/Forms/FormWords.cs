using System.Text.RegularExpressions;
using Ostwald.Contracts.Json;
using Ostwald.Contracts.Readings;
using Ostwald.Reporting.Console.Settings;
using Ostwald.Reports;

namespace Ostwald.Reporting.Console.Forms;

/// <summary>The API names its fields and flags as a program knows them. A form knows them by their labels.</summary>
public static partial class FormWords
{
    public const string StaleTab =
        "Someone has changed this since you opened the page. Nothing is saved. Reload it, and repeat your change.";

    private static readonly (string Api, string Form)[] Phrases =
    [
        (
            "send the file again with 'replace' and a reason",
            "tick “Replace stored values that differ”, and give a reason"
        ),
        ("send it again with 'replace' and a reason", "give a reason"),
        ("send this one with 'partial=true'", "tick “Some columns come in other files”"),
        ("send it again with 'emptyHours=true'", "tick “Save it even if it empties stored hours”"),
        ("a 'reason'", "a reason"),
        ("run 'ostwald reread'", "read the file again under Data"),
        ("'ostwald inspect' proposes the mapping for one.", ""),
        (", with 'ostwald explain'", ", on its Calculation page"),
        ("in qa.json", "under Quality"),
        ("in plant.json", "under Settings"),
    ];

    private static readonly Lazy<Dictionary<string, string>> Labels = new(LabelsByName);

    public static string Of(string message)
    {
        var text = Phrases.Aggregate(message, (soFar, phrase) =>
            soFar.Replace(phrase.Api, phrase.Form, StringComparison.Ordinal)
        );
        return QuotedName()
            .Replace(text, name =>
                Labels.Value.TryGetValue(name.Groups[1].Value, out var label) ? $"“{label}”" : name.Value
            );
    }

    public static string? LabelOf(string? setting) =>
        setting is null
            ? null
            : Labels.Value.GetValueOrDefault(setting) ?? Labels.Value.GetValueOrDefault(setting.Split('.')[^1]);

    private static Dictionary<string, string> LabelsByName()
    {
        var labels = new Dictionary<string, string>
        {
            ["declaredLimits"] = "Declared limits",
            ["specification"] = "Design specification",
            ["readings"] = "Mapping",
            ["statedBaseline"] = "Stated baseline",
            ["limitValue"] = "Emission limit value",
            ["fullScale"] = "Full scale",
            ["errorPercent"] = "Error of a late test",
            ["zeroStandardDeviation"] = "s_AMS at zero",
            ["spanStandardDeviation"] = "s_AMS at span",
            ["time"] = "Time",
        };
        foreach (var channel in Enum.GetValues<Channel>())
        {
            labels[OstwaldJson.NameOf(channel)] = Readable.Words(channel);
        }

        foreach (var setting in SettingSections.EverySetting())
        {
            labels.TryAdd(setting.Path, setting.Label);
            labels.TryAdd(setting.Path.Split('.')[^1], setting.Label);
        }

        return labels;
    }

    // A name of a setting that a message suggests a value for, such as 'sampling': "stepped", is matched too.
    [GeneratedRegex(@"'([a-z][A-Za-z0-9]*(?:\.[A-Za-z0-9]+)*)'")]
    private static partial Regex QuotedName();
}
