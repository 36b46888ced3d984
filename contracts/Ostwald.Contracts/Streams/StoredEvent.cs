using System.Globalization;
using System.Security.Cryptography;
using System.Text.Json;

namespace Ostwald.Contracts.Streams;

/// <summary>An event as it is kept in a store or a bundle, readable without the types that wrote it.</summary>
public sealed record StoredEvent(string Stream, long Version, string Type, JsonElement Data, EventLink Link)
{
    public Position ToPosition() => new(Stream, Version, Link.Hash);

    public DateTimeOffset Time() => DateTimeOffset.Parse(Link.RecordedAt, CultureInfo.InvariantCulture);

    /// <summary>
    /// SHA-256 of the RFC 8785 form of [previous, stream, version, type, recordedAt, author, reason, data].
    /// </summary>
    public string ComputeHash() => ComputeHash(new CanonicalJson());

    /// <param name="buffer">It is overwritten. One can serve for many events, on one thread.</param>
    public string ComputeHash(CanonicalJson buffer)
    {
        buffer.Rewrite(this);
        Span<byte> hash = stackalloc byte[SHA256.HashSizeInBytes];
        SHA256.HashData(buffer.Written, hash);
        return Convert.ToHexStringLower(hash);
    }
}

/// <summary>
/// Who recorded an event, when and why, and its place in the hash chain. The first event's previous hash is empty.
/// </summary>
public sealed record EventLink(string Previous, string Hash, string RecordedAt, string Author, string? Reason = null);
