using Ostwald.Events.Snapshots;

namespace Ostwald.Tests.Living;

/// <summary>A store of snapshot pages that counts how many are read.</summary>
internal sealed class MemoryPages : IPageWriter, IPageReader
{
    private readonly Dictionary<string, byte[]> stored = [];

    public HashSet<string> PagesRead { get; } = [];

    public void Keep(string sha256, byte[]? content) => stored[sha256] = content ?? stored[sha256];

    public TContent Read<TContent>(string sha256, Func<byte[], TContent> decode)
        where TContent : class
    {
        PagesRead.Add(sha256);
        return decode(stored[sha256]);
    }
}
