using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;

namespace Ostwald.Contracts.Json;

/// <summary>The one JSON dialect of files, routes, messages and stored events.</summary>
public static class OstwaldJson
{
    private static readonly JsonWriterOptions Readably = new()
    {
        Indented = true,
        NewLine = "\n",
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    public static JsonSerializerOptions Options { get; } = Frozen(Configure(new JsonSerializerOptions()));

    public static JsonSerializerOptions Configure(JsonSerializerOptions options)
    {
        options.PropertyNamingPolicy = JsonNamingPolicy.CamelCase;
        options.DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull;
        options.NumberHandling = JsonNumberHandling.Strict;
        // PostgreSQL's jsonb reorders keys, and people put "type" anywhere.
        options.AllowOutOfOrderMetadataProperties = true;
        options.TypeInfoResolver ??= new DefaultJsonTypeInfoResolver();
        options.Converters.Add(new JsonStringEnumConverter(JsonNamingPolicy.CamelCase, allowIntegerValues: false));
        return options;
    }

    public static string NameOf(Enum value) => JsonNamingPolicy.CamelCase.ConvertName(value.ToString());

    public static byte[] Write<T>(T value) => JsonSerializer.SerializeToUtf8Bytes(value, Options);

    /// <summary>For files and terminals, never for embedding in a page.</summary>
    public static byte[] WriteIndented<T>(T value)
    {
        using var text = new MemoryStream();
        using (var writer = new Utf8JsonWriter(text, Readably))
        {
            JsonSerializer.Serialize(writer, value, Options);
        }

        text.WriteByte((byte)'\n');
        return text.ToArray();
    }

    /// <summary>Reads what Ostwald itself wrote. Users' JSON goes through <c>UserJson</c>.</summary>
    public static T Read<T>(ReadOnlySpan<byte> json) =>
        JsonSerializer.Deserialize<T>(json, Options)
        ?? throw new JsonException($"Expected {typeof(T).Name}, found null.");

    /// <summary>Equality by content, which records that hold lists do not give.</summary>
    public static bool Same<T>(T left, T right) =>
        JsonElement.DeepEquals(
            JsonSerializer.SerializeToElement(left, Options),
            JsonSerializer.SerializeToElement(right, Options)
        );

    // Options cache what they learn about a type only once they are read-only.
    private static JsonSerializerOptions Frozen(JsonSerializerOptions options)
    {
        options.MakeReadOnly();
        return options;
    }
}
