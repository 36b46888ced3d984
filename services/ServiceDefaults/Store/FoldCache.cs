using Microsoft.Extensions.Caching.Memory;
using Ostwald.Contracts.Streams;

namespace Ostwald.ServiceDefaults.Store;

/// <summary>State as folded up to a position. <paramref name="Bytes"/> is the JSON that went into it.</summary>
public sealed record Folded<TState>(TState State, Position Position, long Bytes = 0);

/// <summary>
/// Saves folding ten years again for each new hour. Every read still asks the database what is newer, and whether this
/// still stands.
/// </summary>
public sealed class FoldCache(IConfiguration settings) : IDisposable
{
    private const long LargestEntryBytes = 32 << 20;

    private readonly MemoryCache cache = new(
        new MemoryCacheOptions { SizeLimit = settings.GetValue("Ostwald:CacheMegabytes", 128L) << 20 }
    );

    public Folded<TState>? Find<TState>(string key) => cache.Get(key) as Folded<TState>;

    public Folded<TState> Keep<TState>(string key, Folded<TState> folded) =>
        folded.Position.Version == 0
            ? folded
            : cache.Set(
                key,
                folded,
                new MemoryCacheEntryOptions
                {
                    Size = Math.Min(folded.Bytes, LargestEntryBytes),
                    SlidingExpiration = TimeSpan.FromHours(2),
                }
            );

    public void Dispose() => cache.Dispose();
}
