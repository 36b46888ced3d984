using System.Text.Json;
using System.Text.Json.Serialization;
using Ostwald.Contracts.Json;

namespace Ostwald.Audit;

/// <summary>Compares two values by their JSON, to the last bit of every number.</summary>
internal static class FieldDifferences
{
    private const int MaxValueLength = 300;

    // Forged events can give an infinite figure, which is a difference like any other.
    private static readonly JsonSerializerOptions Options = new(OstwaldJson.Options)
    {
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
    };

    /// <summary>Each field that differs, in the form "path.field: recorded 1, replayed 2".</summary>
    public static IEnumerable<string> Between<T>(
        string path,
        T left,
        T right,
        string leftName = "recorded",
        string rightName = "replayed"
    )
    {
        var leftJson = JsonSerializer.SerializeToElement(left, Options);
        var rightJson = JsonSerializer.SerializeToElement(right, Options);
        return Compare(path, leftJson, rightJson)
            .Select(field => $"{field.Path}: {leftName} {Shown(field.Left)}, {rightName} {Shown(field.Right)}");
    }

    private static IEnumerable<Field> Compare(string path, JsonElement? left, JsonElement? right)
    {
        if (left is not { } leftValue || right is not { } rightValue)
        {
            return [new Field(path, left, right)];
        }

        if (JsonElement.DeepEquals(leftValue, rightValue))
        {
            return [];
        }

        if (leftValue.ValueKind != JsonValueKind.Object || rightValue.ValueKind != JsonValueKind.Object)
        {
            return [new Field(path, left, right)];
        }

        var names = leftValue.EnumerateObject().Concat(rightValue.EnumerateObject()).Select(member => member.Name);
        return names
            .Distinct()
            .SelectMany(name => Compare($"{path}.{name}", MemberOf(leftValue, name), MemberOf(rightValue, name)));
    }

    private static JsonElement? MemberOf(JsonElement parent, string name) =>
        parent.TryGetProperty(name, out var member) ? member : null;

    private static string Shown(JsonElement? value)
    {
        var text = value switch
        {
            null => "nothing",
            { ValueKind: JsonValueKind.String } => $"\"{value}\"",
            { } other => other.GetRawText(),
        };
        return text.Length > MaxValueLength ? text[..MaxValueLength] : text;
    }

    private sealed record Field(string Path, JsonElement? Left, JsonElement? Right);
}
