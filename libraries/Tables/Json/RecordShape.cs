using System.Collections.Concurrent;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace Ostwald.Tables.Json;

/// <summary>A record's constructor and settings; or, for a family of records, the tag that tells them apart.</summary>
internal sealed class RecordShape
{
    private static readonly ConcurrentDictionary<Type, RecordShape> Known = new();

    private readonly ConstructorInfo? constructor;

    private RecordShape(Type type)
    {
        constructor = type.GetConstructors().SingleOrDefault();
        Settings = [.. type.GetProperties().Where(property => property.CanWrite).Select(SettingOf)];
        Tag = type.GetCustomAttribute<JsonPolymorphicAttribute>(inherit: false)?.TypeDiscriminatorPropertyName;
        Kinds = type.GetCustomAttributes<JsonDerivedTypeAttribute>(inherit: false)
            .ToDictionary(kind => $"{kind.TypeDiscriminator}", kind => kind.DerivedType);
    }

    public List<Setting> Settings { get; }

    public string? Tag { get; }

    /// <summary>The records of the family, by the value of their tag.</summary>
    public Dictionary<string, Type> Kinds { get; }

    public static RecordShape Of(Type type) => Known.GetOrAdd(type, unknown => new RecordShape(unknown));

    /// <summary>
    /// Makes the record from values by their settings' names. A setting without one gets its default.
    /// </summary>
    public object Make(Dictionary<string, object> values)
    {
        object? ArgumentFor(ParameterInfo parameter)
        {
            var setting = Settings.Find(known => known.Parameter == parameter)!;
            return values.GetValueOrDefault(setting.Name) ?? parameter.DefaultValue;
        }

        var arguments = Array.ConvertAll(constructor!.GetParameters(), ArgumentFor);
        var made = constructor.Invoke(arguments);
        foreach (var setting in Settings)
        {
            if (setting.Parameter is null && values.TryGetValue(setting.Name, out var value))
            {
                setting.Property.SetValue(made, value);
            }
        }

        return made;
    }

    private Setting SettingOf(PropertyInfo property)
    {
        var parameter = constructor?.GetParameters().FirstOrDefault(candidate => candidate.Name == property.Name);
        return new Setting(JsonNamingPolicy.CamelCase.ConvertName(property.Name), property, parameter);
    }

    /// <summary>A property by its name in JSON, with the constructor's parameter that sets it, if one does.</summary>
    internal sealed record Setting(string Name, PropertyInfo Property, ParameterInfo? Parameter)
    {
        public bool IsRequired { get; } =
            Parameter is null ? Property.IsDefined(typeof(RequiredMemberAttribute)) : !Parameter.HasDefaultValue;
    }
}
