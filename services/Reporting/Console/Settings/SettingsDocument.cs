using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using Ostwald.Contracts.Json;
using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Refusals;

namespace Ostwald.Reporting.Console.Settings;

/// <summary>
/// A JSON document as a form shows it and edits it. What the form does not change stays exactly as it was.
/// </summary>
public sealed class SettingsDocument(JsonObject root)
{
    private const int TimeLength = 16;

    public static SettingsDocument Of<T>(T document) =>
        new(JsonSerializer.SerializeToNode(document, OstwaldJson.Options)!.AsObject());

    /// <summary>Without what has forms of its own, or only stands in for crediting settings.</summary>
    public static SettingsDocument OfPlant(Plant plant)
    {
        var document = Of(plant with { Records = [] });
        document.Root["cbam"]?.AsObject().Remove("years");
        if (plant.CreditingStart == Plant.NeverCredited)
        {
            document.Root.Remove("creditingStart");
        }

        if (plant.DesignCapacityTonnesPerYear == 0)
        {
            document.Root.Remove("designCapacityTonnesPerYear");
        }

        return document;
    }

    public string TextOf(Setting setting) =>
        Find(setting.Path) switch
        {
            null => "",
            _ when setting.Kind == SettingKind.Presence => "true",
            JsonArray items => string.Join(", ", items),
            JsonObject pairs => string.Join(", ", pairs.Select(pair => $"{pair.Key} {pair.Value}")),
            var value when setting.Kind == SettingKind.Flag => (bool)value ? "true" : "",
            var value when setting.Kind == SettingKind.Time => $"{value}"[..TimeLength],
            var value => $"{value}",
        };

    /// <summary>The document with what was typed. A row that is left empty is dropped.</summary>
    public byte[] Edited(IReadOnlyList<Setting> settings, IFormCollection form)
    {
        var edited = new SettingsDocument(root.DeepClone().AsObject());
        string Typed(Setting setting) => form[setting.Path].ToString().Trim();
        foreach (var setting in settings.Where(setting => setting.Kind != SettingKind.Presence))
        {
            // A flag that is off is taken out, so that it does not keep an empty row alive.
            if (Typed(setting) != TextOf(setting) || Typed(setting) == "")
            {
                edited.Set(setting.Path, ValueOf(setting, Typed(setting)));
            }
        }

        var present = settings
            .Where(setting => setting.Kind == SettingKind.Presence)
            .ToLookup(setting => Typed(setting) != "");
        foreach (var setting in present[false])
        {
            edited.Set(setting.Path, null);
        }

        foreach (var top in settings.Select(setting => StepsOf(setting.Path)[0]).Distinct())
        {
            edited.Set(top, Pruned(edited.Find(top)));
        }

        foreach (var setting in present[true].Where(setting => edited.Find(setting.Path) is null))
        {
            edited.Set(setting.Path, new JsonObject());
        }

        return OstwaldJson.Write(edited.Root);
    }

    private JsonObject Root => root;

    private static string[] StepsOf(string path) => path.Split(['.', '[', ']'], StringSplitOptions.RemoveEmptyEntries);

    private static JsonNode? Child(JsonNode? parent, string step) =>
        parent is JsonArray items
            ? items.ElementAtOrDefault(int.Parse(step, CultureInfo.InvariantCulture))
            : parent?[step];

    private static JsonNode? Pruned(JsonNode? node)
    {
        switch (node)
        {
            case JsonObject fields:
                var kept = fields
                    .Select(field => KeyValuePair.Create(field.Key, Pruned(field.Value)))
                    .Where(field => field.Value is not null)
                    .ToList();
                return kept.Count == 0 ? null : new JsonObject(kept);
            case JsonArray items:
                JsonNode[] left = [.. items.Select(Pruned).OfType<JsonNode>()];
                return left.Length == 0 ? null : new JsonArray(left);
            default:
                return node?.DeepClone();
        }
    }

    private static JsonNode? ValueOf(Setting setting, string text)
    {
        var parts = text.Split([',', ';'], StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        return setting.Kind switch
        {
            _ when text == "" => null,
            SettingKind.Number => NumberOf(text, setting),
            SettingKind.Flag => true,
            SettingKind.Texts => new JsonArray([.. parts.Select(part => (JsonNode)part)]),
            SettingKind.Numbers => new JsonArray([.. parts.Select(part => (JsonNode)NumberOf(part, setting))]),
            SettingKind.Pairs => JsonSerializer.SerializeToNode(NamedNumbers.Parse(text, setting.Path)),
            _ => text,
        };
    }

    private static double NumberOf(string text, Setting setting) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
        && double.IsFinite(number)
            ? number
            : throw BadInputException.At(setting.Path, $"{Quoted.Text(text)} is not a number.");

    private JsonNode? Find(string path) => StepsOf(path).Aggregate<string, JsonNode?>(root, Child);

    private void Set(string path, JsonNode? value)
    {
        var steps = StepsOf(path);
        JsonNode parent = root;
        foreach (var (step, next) in steps.Zip(steps.Skip(1)))
        {
            if (Child(parent, step) is null)
            {
                Put(parent, step, char.IsAsciiDigit(next[0]) ? new JsonArray() : new JsonObject());
            }

            parent = Child(parent, step)!;
        }

        Put(parent, steps[^1], value);
    }

    private static void Put(JsonNode parent, string step, JsonNode? value)
    {
        if (parent is JsonArray items)
        {
            // Only the row after the last is ever new.
            items.Add(value);
        }
        else if (value is null)
        {
            parent.AsObject().Remove(step);
        }
        else
        {
            parent[step] = value;
        }
    }
}
