using System.Collections;
using System.Collections.Concurrent;
using System.Globalization;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text.Json;
using System.Text.Json.Serialization;
using Ostwald.Contracts.Refusals;

namespace Ostwald.Tables.Json;

/// <summary>
/// Makes a contract from users' JSON, and refuses in their words and not the serializer's.
/// An unknown setting is refused: a misspelt one that was ignored would change a figure in silence.
/// </summary>
internal static class JsonBinder
{
    private static readonly ConcurrentDictionary<Type, Shape> Shapes = new();

    public static object Bind(JsonElement value, Type type, string path = "")
    {
        type = Nullable.GetUnderlyingType(type) ?? type;
        return JsonValues.TryRead(value, type, path)
            ?? (type.IsInterface ? type.GenericTypeArguments : []) switch
            {
                [var item] => BindList(value, item, path),
                [var key, var item] => BindDictionary(value, key, item, path),
                _ => BindObject(value, type, path),
            };
    }

    private static object BindObject(JsonElement value, Type type, string path)
    {
        var members = Members(value, path);
        var shape = Shapes.GetOrAdd(type, Shape.Of);
        if (shape.Tag is { } tag)
        {
            var given = members.Find(member => member.Name == tag)
                ?? throw BadInputException.At(path, $"'{tag}' is missing. Use one of {Quoted.List(shape.Kinds.Keys)}.");
            members.Remove(given);
            shape = Shapes.GetOrAdd(
                shape.Kinds[
                    JsonValues.OneOf(JsonValues.Text(given.Value, Join(path, tag)), shape.Kinds.Keys, Join(path, tag))
                ],
                Shape.Of
            );
        }

        // A null is a setting left out, so that its default applies.
        var values = new Dictionary<string, object>();
        foreach (var (name, member) in members.Where(member => member.Name is not ("comment" or ['$' or '_', ..])))
        {
            var setting = shape.Settings.Find(known => known.Name == name)
                ?? throw BadInputException.At(
                    Join(path, name),
                    $"There is no setting {Quoted.Text(name)} here. The settings are {Quoted.List(shape.Settings.Select(known => known.Name))}."
                );
            if (member.ValueKind != JsonValueKind.Null)
            {
                values[name] = Bind(member, setting.Property.PropertyType, Join(path, name));
            }
        }

        return shape.Settings.Find(setting => setting.IsRequired && !values.ContainsKey(setting.Name)) is { } missing
            ? throw BadInputException.At(path, $"'{missing.Name}' is missing.")
            : shape.Make(values);
    }

    private static IDictionary BindDictionary(JsonElement value, Type keyType, Type itemType, string path)
    {
        var result = (IDictionary)Activator.CreateInstance(typeof(Dictionary<,>).MakeGenericType(keyType, itemType))!;
        foreach (
            var (name, member) in Members(value, path).Where(member => member.Value.ValueKind != JsonValueKind.Null)
        )
        {
            var here = Join(path, name);
            var key =
                keyType.IsEnum ? JsonValues.Named(keyType, name, here)
                : keyType != typeof(int) ? name
                : int.TryParse(name, NumberStyles.None, CultureInfo.InvariantCulture, out var number) ? number
                : throw BadInputException.At(here, $"{Quoted.Text(name)} must be a whole number.");
            result[key] = result.Contains(key) ? throw Twice(name, here) : Bind(member, itemType, here);
        }

        return result;
    }

    private static Array BindList(JsonElement value, Type itemType, string path)
    {
        BadInputException.Unless(value.ValueKind == JsonValueKind.Array, path, "Expected a list in [ ].");
        var (items, index) = (Array.CreateInstance(itemType, value.GetArrayLength()), 0);
        foreach (var item in value.EnumerateArray())
        {
            items.SetValue(Bind(item, itemType, $"{path}[{index}]"), index++);
        }

        return items;
    }

    private static List<Member> Members(JsonElement value, string path)
    {
        BadInputException.Unless(value.ValueKind == JsonValueKind.Object, path, "Expected an object in { }.");
        var (members, names) = (new List<Member>(), new HashSet<string>());
        foreach (var member in value.EnumerateObject())
        {
            var name = JsonValues.Storable(() => member.Name, path);
            members.Add(names.Add(name) ? new Member(name, member.Value) : throw Twice(name, Join(path, name)));
        }

        return members;
    }

    private static BadInputException Twice(string name, string path) =>
        BadInputException.At(path, $"{Quoted.Text(name)} is given twice.");

    private static string Join(string path, string name) =>
        path.Length == 0 ? Quoted.Printable(name) : $"{path}.{Quoted.Printable(name)}";

    private sealed record Member(string Name, JsonElement Value);

    private sealed record Setting(string Name, PropertyInfo Property, ParameterInfo? Parameter)
    {
        public bool IsRequired { get; } =
            Parameter is null ? Property.IsDefined(typeof(RequiredMemberAttribute)) : !Parameter.HasDefaultValue;
    }

    /// <summary>A record's constructor and settings; or, for a family of records, the tag that tells them apart.</summary>
    private sealed record Shape(
        ConstructorInfo? Constructor,
        List<Setting> Settings,
        string? Tag,
        Dictionary<string, Type> Kinds
    )
    {
        public static Shape Of(Type type)
        {
            var constructor = type.GetConstructors().SingleOrDefault();
            return new Shape(
                constructor,
                [
                    .. type.GetProperties()
                        .Where(property => property.CanWrite)
                        .Select(property => new Setting(
                            JsonNamingPolicy.CamelCase.ConvertName(property.Name),
                            property,
                            constructor?.GetParameters().FirstOrDefault(parameter => parameter.Name == property.Name)
                        )),
                ],
                type.GetCustomAttribute<JsonPolymorphicAttribute>(inherit: false)?.TypeDiscriminatorPropertyName,
                type.GetCustomAttributes<JsonDerivedTypeAttribute>(inherit: false)
                    .ToDictionary(kind => $"{kind.TypeDiscriminator}", kind => kind.DerivedType)
            );
        }

        public object Make(Dictionary<string, object> values)
        {
            var made = Constructor!.Invoke(
                Array.ConvertAll(Constructor.GetParameters(), parameter =>
                    values.GetValueOrDefault(Settings.Find(setting => setting.Parameter == parameter)!.Name)
                    ?? parameter.DefaultValue
                )
            );
            foreach (
                var setting in Settings.Where(setting => setting.Parameter is null && values.ContainsKey(setting.Name))
            )
            {
                setting.Property.SetValue(made, values[setting.Name]);
            }

            return made;
        }
    }
}
