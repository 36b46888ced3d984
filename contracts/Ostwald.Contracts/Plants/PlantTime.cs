using System.Globalization;
using System.Text.Json;
using System.Text.Json.Serialization;
using Ostwald.Contracts.Refusals;

namespace Ostwald.Contracts.Plants;

/// <summary>A time as the user wrote it. Without an offset it is in the plant's time zone.</summary>
[JsonConverter(typeof(PlantTimeConverter))]
public readonly record struct PlantTime(DateTime Local, TimeSpan? Offset)
{
    public const string PlausibleYears = "between the years 1950 and 2150";

    // The length of yyyy-MM-dd.
    private const int DateLength = 10;

    private static readonly string[] Forms = ["yyyy-MM-dd'T'HH:mm:ss.FFFFFFF", "yyyy-MM-dd'T'HH:mm", "yyyy-MM-dd"];
    private static readonly string[] FormsWithOffset = ["yyyy-MM-dd'T'HH:mm:ss.FFFFFFFK", "yyyy-MM-dd'T'HH:mmK"];

    public static bool IsPlausibleYear(int year) => year is >= 1950 and <= 2150;

    public static PlantTime From(DateTimeOffset time) => new(time.DateTime, time.Offset);

    public static PlantTime Parse(string text) =>
        TryParse(text, out var time) ? time : throw new BadInputException(Refusal(text));

    public static bool TryParse(string text, out PlantTime time)
    {
        var iso = WithoutSpaces(text.Trim());
        var culture = CultureInfo.InvariantCulture;
        if (DateTime.TryParseExact(iso, Forms, culture, DateTimeStyles.None, out var local))
        {
            time = new PlantTime(local, null);
        }
        else if (DateTimeOffset.TryParseExact(iso, FormsWithOffset, culture, DateTimeStyles.None, out var instant))
        {
            time = From(instant);
        }
        else
        {
            time = default;
            return false;
        }

        return IsPlausibleYear(time.Local.Year);
    }

    public static string Refusal(string text) =>
        $"{Quoted.Text(text)} is not a time such as 2008-11-25T06:00:00 or 2008-11-25T06:00:00+01:00, "
        + $"{PlausibleYears}.";

    public override string ToString() =>
        Offset is { } offset
            ? new DateTimeOffset(Local, offset).ToString($"{Forms[0]}zzz", CultureInfo.InvariantCulture)
            : Local.ToString(Forms[0], CultureInfo.InvariantCulture);

    // A space after the date stands for "T". A later one was a "+", which a query string turns into a space.
    private static string WithoutSpaces(string text)
    {
        if (text.Length <= DateLength + 1)
        {
            return text;
        }

        var separator = text[DateLength] == ' ' ? 'T' : text[DateLength];
        var timeOfDay = text[(DateLength + 1)..].Replace(' ', '+');
        return $"{text[..DateLength]}{separator}{timeOfDay}";
    }
}

internal sealed class PlantTimeConverter : JsonConverter<PlantTime>
{
    public override PlantTime Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        PlantTime.Parse(reader.GetString() ?? "");

    public override void Write(Utf8JsonWriter writer, PlantTime value, JsonSerializerOptions options) =>
        writer.WriteStringValue(value.ToString());
}
