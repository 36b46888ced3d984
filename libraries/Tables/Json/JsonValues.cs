using System.Text.Json;
using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Refusals;

namespace Ostwald.Tables.Json;

/// <summary>The single values of users' JSON, within the limits of what can be stored and calculated with.</summary>
internal static class JsonValues
{
    private const int MaxTextLength = 10_000;
    private const double MaxMagnitude = 1e15;

    /// <summary>Null when <paramref name="type"/> is no single value.</summary>
    public static object? TryRead(JsonElement value, Type type, string path) =>
        type == typeof(double) ? Number(value, path, MaxMagnitude)
        : type == typeof(string) ? Text(value, path)
        : type == typeof(int)
            ? Number(value, path, int.MaxValue) is var number && double.IsInteger(number) ? (int)number
                : throw BadInputException.At(path, "Expected a whole number.")
        : type == typeof(bool)
            ? value.ValueKind is JsonValueKind.True or JsonValueKind.False ? value.GetBoolean()
                : throw BadInputException.At(path, "Expected true or false, without quotes.")
        : type == typeof(PlantTime)
            ? PlantTime.TryParse(Text(value, path), out var time) ? time
                : throw BadInputException.At(path, PlantTime.Refusal(Text(value, path)))
        : type == typeof(DateOnly) ? Date(Text(value, path), path)
        : type == typeof(JsonElement) ? AsGiven(value, path).Clone()
        : type.IsEnum ? Named(type, Text(value, path), path)
        : null;

    public static string Text(JsonElement value, string path) =>
        value.ValueKind == JsonValueKind.String
            ? Storable(() => value.GetString()!, path)
            : throw BadInputException.At(
                path,
                $"Expected text in quotes, but found {Quoted.Text(value.GetRawText())}."
            );

    /// <summary>PostgreSQL stores neither NUL nor half of a surrogate pair.</summary>
    public static string Storable(Func<string> read, string path)
    {
        try
        {
            return read() is { Length: <= MaxTextLength } text && !text.Contains('\0')
                ? text
                : throw BadInputException.At(
                    path,
                    $"Text may have at most {MaxTextLength:N0} characters, none of them NUL."
                );
        }
        catch (InvalidOperationException)
        {
            throw BadInputException.At(path, "This text is not valid Unicode.");
        }
    }

    public static string OneOf(string text, IEnumerable<string> names, string path) =>
        names.FirstOrDefault(name => name.Equals(text.Trim(), StringComparison.OrdinalIgnoreCase))
        ?? throw BadInputException.At(path, $"{Quoted.Text(text)} is not known. Use one of {Quoted.List(names)}.");

    public static object Named(Type type, string text, string path) =>
        Enum.Parse(
            type,
            OneOf(text, Enum.GetNames(type).Select(JsonNamingPolicy.CamelCase.ConvertName), path),
            ignoreCase: true
        );

    private static double Number(JsonElement value, string path, double maxMagnitude) =>
        value.ValueKind != JsonValueKind.Number
            ? throw BadInputException.At(
                path,
                $"Expected a number, without quotes, but found {Quoted.Text(value.GetRawText())}."
            )
        : Math.Abs(value.GetDouble()) > maxMagnitude ? throw BadInputException.At(path, "This number is too large.")
        : value.GetDouble() + 0.0;

    private static DateOnly Date(string text, string path) =>
        DateOnly.TryParseExact(text.Trim(), "yyyy-MM-dd", out var date) && PlantTime.IsPlausibleYear(date.Year)
            ? date
            : throw BadInputException.At(
                path,
                $"{Quoted.Text(text)} is not a date such as 2008-11-25, {PlantTime.PlausibleYears}."
            );

    // Free-form JSON is stored and hashed like the rest, so it too must survive jsonb: no key twice, no odd text, no endless number or nesting.
    private static JsonElement AsGiven(JsonElement value, string path, int depth = 0)
    {
        BadInputException.Unless(depth < 16, path, "This is nested too deeply.");
        var names =
            value.ValueKind == JsonValueKind.Object
                ? value.EnumerateObject().Select(member => Storable(() => member.Name, path)).ToList()
                : [];
        BadInputException.Unless(names.Distinct().Count() == names.Count, path, "A name is given twice.");
        _ = value.ValueKind switch
        {
            JsonValueKind.Object => value
                .EnumerateObject()
                .Select(member => AsGiven(member.Value, path, depth + 1))
                .ToList(),
            JsonValueKind.Array => value.EnumerateArray().Select(item => AsGiven(item, path, depth + 1)).ToList(),
            JsonValueKind.String => Text(value, path),
            JsonValueKind.Number when value.GetRawText() is { Length: > 40 } or [.., 'e' or 'E', '-', _, _, _, _] =>
                throw BadInputException.At(path, "This number has too many digits."),
            JsonValueKind.Number => Number(value, path, MaxMagnitude),
            _ => (object?)null,
        };
        return value;
    }
}
