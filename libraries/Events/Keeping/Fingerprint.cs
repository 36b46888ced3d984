using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text.Json;
using System.Text.Json.Serialization;
using Ostwald.Contracts.Json;

namespace Ostwald.Events.Keeping;

/// <summary>
/// Something large or lazily read, which stands in a fingerprint by a hash of all that it depends on.
/// </summary>
public interface IFingerprinted
{
    string Fingerprint { get; }
}

/// <summary>The SHA-256 of a value's content. Two values with one fingerprint are the same to the last bit.</summary>
public static class Fingerprints
{
    /// <summary>JSON that loses nothing: it takes in a tuple's fields, and every double.</summary>
    internal static JsonSerializerOptions Exact { get; } =
        new(OstwaldJson.Options)
        {
            IncludeFields = true,
            NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
            Converters = { new ByFingerprint(), new DoublesAsBytes() },
        };

    public static string Of<T>(T value) => OfBytes(JsonSerializer.SerializeToUtf8Bytes(value, Exact));

    public static string OfBytes(ReadOnlySpan<byte> content) => Convert.ToHexStringLower(SHA256.HashData(content));

    private sealed class ByFingerprint : JsonConverter<IFingerprinted>
    {
        public override bool CanConvert(Type typeToConvert) => typeToConvert.IsAssignableTo(typeof(IFingerprinted));

        public override IFingerprinted Read(
            ref Utf8JsonReader reader,
            Type typeToConvert,
            JsonSerializerOptions options
        ) => throw new NotSupportedException($"A {typeToConvert.Name} can be an input, but cannot be kept.");

        public override void Write(Utf8JsonWriter writer, IFingerprinted value, JsonSerializerOptions options) =>
            writer.WriteStringValue(value.Fingerprint);
    }

    // Thousands of doubles take far longer to write as digits than to copy.
    private sealed class DoublesAsBytes : JsonConverter<double[]>
    {
        public override double[] Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            MemoryMarshal.Cast<byte, double>(reader.GetBytesFromBase64()).ToArray();

        public override void Write(Utf8JsonWriter writer, double[] value, JsonSerializerOptions options) =>
            writer.WriteBase64StringValue(MemoryMarshal.AsBytes(value.AsSpan()));
    }
}
