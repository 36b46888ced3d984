using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization.Metadata;
using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Refusals;

namespace Ostwald.Contracts.Json;

/// <summary>
/// Checks users' JSON against the type that it is to become, in their words and not the serializer's.
/// An unknown setting is refused: a misspelt one that was ignored would change a figure in silence.
/// </summary>
internal static class JsonShape
{
    private const int MaxTextLength = 10_000;
    private const double MaxMagnitude = 1e15;

    /// <summary>Returns the document without remarks and nulls, so that defaults apply.</summary>
    public static JsonNode Check(JsonElement value, JsonTypeInfo type, string path = "")
    {
        if (Nullable.GetUnderlyingType(type.Type) is { } underlying)
        {
            type = type.Options.GetTypeInfo(underlying);
        }

        return type.Kind switch
        {
            JsonTypeInfoKind.Object => CheckObject(value, type, path),
            JsonTypeInfoKind.Dictionary => CheckDictionary(value, type, path),
            JsonTypeInfoKind.Enumerable => CheckList(value, type, path),
            _ => CheckValue(value, type.Type, path),
        };
    }

    private static JsonObject CheckObject(JsonElement value, JsonTypeInfo type, string path)
    {
        var members = Members(value, path);
        var result = new JsonObject();
        if (type.PolymorphismOptions is { } kinds)
        {
            var tag = kinds.TypeDiscriminatorPropertyName;
            var names = kinds.DerivedTypes.Select(kind => $"{kind.TypeDiscriminator}").ToList();
            BadInputException.Unless(members.Remove(tag, out var given), path, $"'{tag}' is missing. Use one of {Quoted.List(names)}.");
            var name = OneOf(Text(given, Join(path, tag)), names, Join(path, tag));
            result[tag] = name;
            type = type.Options.GetTypeInfo(kinds.DerivedTypes[names.IndexOf(name)].DerivedType);
        }

        var settable = type.Properties.Where(property => property.Set is not null || property.AssociatedParameter is not null).ToList();
        foreach (var (name, member) in members.Where(member => !IsRemark(member.Key)))
        {
            var property = settable.Find(known => known.Name == name)
                ?? throw BadInputException.At(Join(path, name), $"There is no setting {Quoted.Text(name)} here. The settings are {Quoted.List(settable.Select(known => known.Name))}.");
            if (member.ValueKind != JsonValueKind.Null)
            {
                result[name] = Check(member, type.Options.GetTypeInfo(property.PropertyType), Join(path, name));
            }
        }

        var missing = settable.Find(property => IsRequired(property) && !result.ContainsKey(property.Name));
        return missing is null ? result : throw BadInputException.At(path, $"'{missing.Name}' is missing.");
    }

    private static JsonObject CheckDictionary(JsonElement value, JsonTypeInfo type, string path)
    {
        var result = new JsonObject();
        foreach (var (name, member) in Members(value, path))
        {
            var here = Join(path, name);
            var key = type.KeyType!.IsEnum ? OneOf(name, NamesOf(type.KeyType), here) : name;
            BadInputException.Unless(type.KeyType != typeof(int) || int.TryParse(name, NumberStyles.None, CultureInfo.InvariantCulture, out _), here, $"{Quoted.Text(name)} must be a whole number.");
            BadInputException.Unless(result.TryAdd(key, Check(member, type.Options.GetTypeInfo(type.ElementType!), here)), here, $"{Quoted.Text(name)} is given twice.");
        }

        return result;
    }

    private static JsonArray CheckList(JsonElement value, JsonTypeInfo type, string path)
    {
        BadInputException.Unless(value.ValueKind == JsonValueKind.Array, path, "Expected a list in [ ].");
        var element = type.Options.GetTypeInfo(type.ElementType!);
        return [.. value.EnumerateArray().Select((item, index) => Check(item, element, $"{path}[{index}]"))];
    }

    private static JsonNode CheckValue(JsonElement value, Type type, string path)
    {
        if (type == typeof(JsonElement))
        {
            BadInputException.Unless(!value.GetRawText().Contains("\\u0000", StringComparison.Ordinal), path, "Text may not hold a NUL character.");
            return JsonSerializer.SerializeToNode(value)!;
        }

        if (type == typeof(double) || type == typeof(int) || type == typeof(long))
        {
            BadInputException.Unless(value.ValueKind == JsonValueKind.Number, path, $"Expected a number, without quotes, but found {Quoted.Text(value.GetRawText())}.");
            var number = value.GetDouble();
            BadInputException.Unless(Math.Abs(number) <= (type == typeof(int) ? int.MaxValue : MaxMagnitude), path, "This number is too large.");
            BadInputException.Unless(type == typeof(double) || double.IsInteger(number), path, "Expected a whole number.");
            return type == typeof(double) ? JsonValue.Create(number + 0.0) : JsonValue.Create((long)number);
        }

        if (type == typeof(bool))
        {
            BadInputException.Unless(value.ValueKind is JsonValueKind.True or JsonValueKind.False, path, "Expected true or false, without quotes.");
            return value.GetBoolean();
        }

        var text = Text(value, path);
        BadInputException.Unless(type != typeof(DateOnly) || DateOnly.TryParseExact(text, "yyyy-MM-dd", out var date) && PlantTime.IsPlausibleYear(date.Year), path, $"{Quoted.Text(text)} is not a date such as 2008-11-25, {PlantTime.PlausibleYears}.");
        BadInputException.Unless(type != typeof(PlantTime) || PlantTime.TryParse(text, out _), path, PlantTime.Refusal(text));
        return type.IsEnum ? OneOf(text, NamesOf(type), path) : text;
    }

    private static Dictionary<string, JsonElement> Members(JsonElement value, string path)
    {
        BadInputException.Unless(value.ValueKind == JsonValueKind.Object, path, "Expected an object in { }.");
        var members = new Dictionary<string, JsonElement>();
        foreach (var member in value.EnumerateObject())
        {
            var name = Storable(() => member.Name, path);
            BadInputException.Unless(members.TryAdd(name, member.Value), Join(path, name), $"{Quoted.Text(name)} is given twice.");
        }

        return members;
    }

    private static string Text(JsonElement value, string path) => value.ValueKind == JsonValueKind.String
        ? Storable(() => value.GetString()!, path)
        : throw BadInputException.At(path, $"Expected text in quotes, but found {Quoted.Text(value.GetRawText())}.");

    // PostgreSQL stores neither NUL nor half of a surrogate pair.
    private static string Storable(Func<string> read, string path)
    {
        try
        {
            var text = read();
            BadInputException.Unless(text.Length <= MaxTextLength && !text.Contains('\0'), path, $"Text may have at most {MaxTextLength:N0} characters, none of them NUL.");
            return text;
        }
        catch (InvalidOperationException)
        {
            throw BadInputException.At(path, "This text is not valid Unicode.");
        }
    }

    private static string OneOf(string text, List<string> names, string path) =>
        names.Find(name => name.Equals(text.Trim(), StringComparison.OrdinalIgnoreCase))
        ?? throw BadInputException.At(path, $"{Quoted.Text(text)} is not known. Use one of {Quoted.List(names)}.");

    private static List<string> NamesOf(Type type) => [.. Enum.GetValues(type).Cast<Enum>().Select(OstwaldJson.NameOf)];

    private static bool IsRequired(JsonPropertyInfo property) =>
        property.IsRequired || property.AssociatedParameter is { HasDefaultValue: false, IsNullable: false };

    private static bool IsRemark(string name) => name is "comment" or ['$' or '_', ..];

    private static string Join(string path, string name) => path.Length == 0 ? Quoted.Printable(name) : $"{path}.{Quoted.Printable(name)}";
}
