using System.Buffers;
using System.Globalization;
using System.Text;
using System.Text.Json;

namespace Ostwald.Contracts.Streams;

/// <summary>RFC 8785. A hash must survive jsonb, which reorders keys and respells numbers.</summary>
public sealed class CanonicalJson
{
    private readonly ArrayBufferWriter<byte> output = new();

    public ReadOnlySpan<byte> Written => output.WrittenSpan;

    /// <summary>
    /// Writes <paramref name="value"/>; if it is a list, <paramref name="thenAppend"/> becomes its last item.
    /// </summary>
    public void Write(JsonElement value, JsonElement? thenAppend = null)
    {
        switch (value.ValueKind)
        {
            case JsonValueKind.Object:
                var members = value.EnumerateObject().OrderBy(member => member.Name, StringComparer.Ordinal);
                WriteAll("{", members, WriteMember, "}");
                break;
            case JsonValueKind.Array:
                var items = thenAppend is { } last ? value.EnumerateArray().Append(last) : value.EnumerateArray();
                WriteAll("[", items, item => Write(item), "]");
                break;
            case JsonValueKind.String:
                WriteString(value.GetString()!);
                break;
            case JsonValueKind.Number:
                WriteNumber(value.GetDouble());
                break;
            default:
                Append(value.GetRawText());
                break;
        }
    }

    private void WriteAll<T>(string open, IEnumerable<T> items, Action<T> write, string close)
    {
        Append(open);
        var separator = "";
        foreach (var item in items)
        {
            Append(separator);
            write(item);
            separator = ",";
        }

        Append(close);
    }

    private void WriteMember(JsonProperty member)
    {
        WriteString(member.Name);
        Append(":");
        Write(member.Value);
    }

    private void WriteString(string text)
    {
        var needsEscapes = text.AsSpan().ContainsAnyInRange('\0', '\u001f') || text.AsSpan().ContainsAny('"', '\\');
        var escaped = needsEscapes ? string.Concat(text.Select(Escape)) : text;
        Append($"\"{escaped}\"");
    }

    private static string Escape(char c) =>
        c switch
        {
            '"' or '\\' => $"\\{c}",
            '\b' => "\\b",
            '\t' => "\\t",
            '\n' => "\\n",
            '\f' => "\\f",
            '\r' => "\\r",
            < ' ' => $"\\u{(int)c:x4}",
            _ => $"{c}",
        };

    // .NET and ECMAScript agree on the digits, and differ in when and how they write an exponent.
    private void WriteNumber(double number)
    {
        Span<char> buffer = stackalloc char[32];

        // Adding 0 turns -0 into 0, as the RFC asks.
        (number + 0.0).TryFormat(buffer, out var length, "R", CultureInfo.InvariantCulture);
        var text = buffer[..length];
        var exponentAt = text.IndexOf('E');
        if (exponentAt < 0)
        {
            Append(text);
            return;
        }

        var exponent = int.Parse(text[(exponentAt + 1)..], CultureInfo.InvariantCulture);
        var mantissa = text[..exponentAt];

        // ECMAScript writes an exponent only below 1e-6 and from 1e21.
        if (exponent is < -6 or > 20)
        {
            Append($"{mantissa}e{exponent:+0;-0}");
            return;
        }

        var sign = number < 0 ? "-" : "";
        var digits = mantissa[sign.Length..].ToString().Replace(".", "", StringComparison.Ordinal);
        Append(sign + WithoutExponent(digits, exponent));
    }

    private static string WithoutExponent(string digits, int exponent)
    {
        if (exponent < 0)
        {
            return $"0.{new string('0', -exponent - 1)}{digits}";
        }

        var wholeDigits = exponent + 1;
        return digits.Length <= wholeDigits ? digits.PadRight(wholeDigits, '0') : digits.Insert(wholeDigits, ".");
    }

    private void Append(ReadOnlySpan<char> text) => Encoding.UTF8.GetBytes(text, output);
}
