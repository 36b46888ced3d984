using System.Buffers;
using System.Globalization;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;
using System.Text.Unicode;

namespace Ostwald.Contracts.Streams;

/// <summary>RFC 8785. A hash must survive jsonb, which reorders keys and respells numbers.</summary>
/// <remarks>A replay hashes every event of a plant's life, so text that is canonical already is just copied.</remarks>
public sealed class CanonicalJson
{
    // A decimal of up to 15 digits comes back from a double unchanged.
    private const int MaxExactDigits = 15;

    private readonly ArrayBufferWriter<byte> output = new();

    // The members of every object that is being written, the innermost last.
    private readonly List<Member> members = [];

    public ReadOnlySpan<byte> Written => output.WrittenSpan;

    /// <summary>If the value is a list, <paramref name="thenAppend"/> becomes its last item.</summary>
    public void Write(JsonElement value, JsonElement? thenAppend = null)
    {
        switch (value.ValueKind)
        {
            case JsonValueKind.Object:
                WriteObject(value);
                break;
            case JsonValueKind.Array:
                WriteArray(value, thenAppend);
                break;
            case JsonValueKind.String when !IsPlainText(JsonMarshal.GetRawUtf8Value(value)):
                WriteString(value.GetString());
                break;
            case JsonValueKind.Number when !IsPlainNumber(JsonMarshal.GetRawUtf8Value(value)):
                WriteNumber(value.GetDouble());
                break;
            default:
                Append(JsonMarshal.GetRawUtf8Value(value));
                break;
        }
    }

    /// <summary>Replaces what was written with the list that an event's hash covers.</summary>
    internal void Rewrite(StoredEvent stored)
    {
        output.ResetWrittenCount();
        members.Clear();
        Append('[');
        WriteItem(stored.Link.Previous);
        WriteItem(stored.Stream);
        WriteNumber(stored.Version);
        Append(',');
        WriteItem(stored.Type);
        WriteItem(stored.Link.RecordedAt);
        WriteItem(stored.Link.Author);
        WriteItem(stored.Link.Reason);
        Write(stored.Data);
        Append(']');

        void WriteItem(string? text)
        {
            WriteString(text);
            Append(',');
        }
    }

    private static bool IsPlainText(ReadOnlySpan<byte> json) => !json.Contains((byte)'\\') && Utf8.IsValid(json);

    private static bool IsPlainNumber(ReadOnlySpan<byte> json)
    {
        if (json.Length > MaxExactDigits || json.ContainsAny((byte)'e', (byte)'E'))
        {
            return false;
        }

        if (!json.Contains((byte)'.'))
        {
            return !json.SequenceEqual("-0"u8);
        }

        var needsExponent = json.TrimStart((byte)'-').StartsWith("0.000000"u8);
        return json[^1] != '0' && !needsExponent;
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

    private void WriteObject(JsonElement value)
    {
        var first = members.Count;
        foreach (var property in value.EnumerateObject())
        {
            members.Add(new Member(property, members.Count));
        }

        var end = members.Count;
        CollectionsMarshal.AsSpan(members)[first..].Sort(Member.Compare);
        Append('{');
        for (var index = first; index < end; index++)
        {
            if (index > first)
            {
                Append(',');
            }

            WriteMember(members[index]);
        }

        Append('}');
        CollectionsMarshal.SetCount(members, first);
    }

    private void WriteMember(Member member)
    {
        if (member.DecodedName is { } name)
        {
            WriteString(name);
        }
        else
        {
            Append('"');
            Append(member.RawName);
            Append('"');
        }

        Append(':');
        Write(member.Property.Value);
    }

    private void WriteArray(JsonElement value, JsonElement? thenAppend)
    {
        var isFirst = true;
        Append('[');
        foreach (var item in value.EnumerateArray())
        {
            WriteItem(item);
        }

        if (thenAppend is { } last)
        {
            WriteItem(last);
        }

        Append(']');

        void WriteItem(JsonElement item)
        {
            if (!isFirst)
            {
                Append(',');
            }

            isFirst = false;
            Write(item);
        }
    }

    private void WriteString(string? text)
    {
        if (text is null)
        {
            Append("null"u8);
            return;
        }

        var needsEscapes = text.AsSpan().ContainsAnyInRange('\0', '\u001f') || text.AsSpan().ContainsAny('"', '\\');
        Append('"');
        Append(needsEscapes ? string.Concat(text.Select(Escape)) : text);
        Append('"');
    }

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

    private void Append(char ascii)
    {
        output.GetSpan(1)[0] = (byte)ascii;
        output.Advance(1);
    }

    private void Append(ReadOnlySpan<byte> utf8)
    {
        utf8.CopyTo(output.GetSpan(utf8.Length));
        output.Advance(utf8.Length);
    }

    private void Append(ReadOnlySpan<char> text) => Encoding.UTF8.GetBytes(text, output);

    private readonly struct Member
    {
        private readonly int place;

        public Member(JsonProperty property, int place)
        {
            this.place = place;
            Property = property;
            var raw = RawName;
            DecodedName = Ascii.IsValid(raw) && !raw.Contains((byte)'\\') ? null : property.Name;
        }

        public JsonProperty Property { get; }

        /// <summary>Null for plain ASCII, whose bytes sort just as the UTF-16 of the standard does.</summary>
        public string? DecodedName { get; }

        public ReadOnlySpan<byte> RawName => JsonMarshal.GetRawUtf8PropertyName(Property);

        public static int Compare(Member left, Member right)
        {
            var order =
                left.DecodedName is null && right.DecodedName is null
                    ? left.RawName.SequenceCompareTo(right.RawName)
                    : string.CompareOrdinal(
                        left.DecodedName ?? left.Property.Name,
                        right.DecodedName ?? right.Property.Name
                    );
            return order != 0 ? order : left.place - right.place;
        }
    }
}
