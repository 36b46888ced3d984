using System.Collections;
using System.Diagnostics.CodeAnalysis;
using System.Security.Cryptography;
using Ostwald.Events.Snapshots;
using Ostwald.Plants.Hours;

namespace Ostwald.Readings.Record;

/// <summary>
/// The hash of each hour's block of readings, by the hour's start in Unix seconds. It is kept in pages.
/// </summary>
public sealed class BlockDictionary : IReadOnlyDictionary<long, string>
{
    private const int BytesPerHour = sizeof(long) + SHA256.HashSizeInBytes;

    private readonly HourPages<Entry> entries;

    private BlockDictionary(HourPages<Entry> entries) => this.entries = entries;

    public static BlockDictionary Empty { get; } =
        new(new HourPages<Entry>(new PageFormat<Entry>(Encode, Decode), entry => entry.Hour));

    public bool IsEmpty => !entries.Any();

    public int Count => entries.Count();

    /// <summary>In time order.</summary>
    public IEnumerable<long> Keys => entries.Select(entry => entry.Hour);

    public IEnumerable<string> Values => entries.Select(entry => entry.Sha256);

    public string this[long key] =>
        entries.Find(key)?.Sha256 ?? throw new KeyNotFoundException($"The hour {key} has no block.");

    public bool ContainsKey(long key) => entries.Find(key) is not null;

    public bool TryGetValue(long key, [MaybeNullWhen(false)] out string value)
    {
        value = entries.Find(key)?.Sha256;
        return value is not null;
    }

    public BlockDictionary SetItems(IEnumerable<KeyValuePair<long, string>> blocks) =>
        new(entries.With(blocks.Select(block => new Entry(block.Key, block.Value))));

    public IEnumerator<KeyValuePair<long, string>> GetEnumerator() =>
        entries.Select(entry => KeyValuePair.Create(entry.Hour, entry.Sha256)).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    internal static BlockDictionary ReadFrom(IReadOnlyDictionary<long, string> hashes, IPageReader reader) =>
        new(Empty.entries.ReadFrom(hashes, reader));

    internal Dictionary<long, string> WriteTo(IPageWriter writer) => entries.WriteTo(writer);

    private static byte[] Encode(Entry[] page)
    {
        using var content = new MemoryStream();
        using var writer = new BinaryWriter(content);
        foreach (var entry in page)
        {
            writer.Write(entry.Hour);
            writer.Write(Convert.FromHexString(entry.Sha256));
        }

        return content.ToArray();
    }

    private static Entry[] Decode(byte[] content)
    {
        using var reader = new BinaryReader(new MemoryStream(content));
        var page = new Entry[content.Length / BytesPerHour];
        for (var index = 0; index < page.Length; index++)
        {
            var hour = reader.ReadInt64();
            page[index] = new Entry(hour, Convert.ToHexStringLower(reader.ReadBytes(SHA256.HashSizeInBytes)));
        }

        return page;
    }

    private sealed record Entry(long Hour, string Sha256);
}
