using System.Collections;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using System.Text.Unicode;
using Ostwald.Contracts.Json;

namespace Ostwald.Audit;

/// <summary>
/// Reads JSON that Ostwald wrote and that someone may since have edited. A value that is missing or null where the type
/// allows neither is a <see cref="JsonException"/> here, and not a null that fails somewhere later.
/// </summary>
internal static class EvidenceJson
{
    private static readonly JsonSerializerOptions Strict = new(OstwaldJson.Options)
    {
        RespectNullableAnnotations = true,
        TypeInfoResolver = new DefaultJsonTypeInfoResolver { Modifiers = { RequireValues, RefuseNullItems } },
    };

    public static T Read<T>(ReadOnlySpan<byte> json) => (T)Read(json, typeof(T));

    public static object Read(ReadOnlySpan<byte> json, Type type)
    {
        if (!Utf8.IsValid(json))
        {
            throw new JsonException("The text is not valid UTF-8.");
        }

        try
        {
            return JsonSerializer.Deserialize(json, type, Strict)
                ?? throw new JsonException($"Expected {type.Name}, found null.");
        }
        catch (NotSupportedException fault)
        {
            // This is how the serializer says that the field which names an object's kind is missing.
            throw new JsonException(fault.Message, fault);
        }
    }

    private static void RequireValues(JsonTypeInfo type)
    {
        foreach (var property in type.Properties)
        {
            if (
                property.AssociatedParameter is
                { IsNullable: false, HasDefaultValue: false, IsMemberInitializer: false }
            )
            {
                property.IsRequired = true;
            }
        }
    }

    private static void RefuseNullItems(JsonTypeInfo type)
    {
        var isCollection = type.Kind is JsonTypeInfoKind.Enumerable or JsonTypeInfoKind.Dictionary;
        if (isCollection && type.ElementType is { IsValueType: false })
        {
            type.OnDeserialized = collection =>
            {
                var items = collection is IDictionary byKey ? byKey.Values : (IEnumerable)collection;
                if (items.Cast<object?>().Contains(null))
                {
                    throw new JsonException("A list holds a null.");
                }
            };
        }
    }
}
