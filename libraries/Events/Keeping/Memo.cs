using System.Collections.Concurrent;
using System.Text.Json;

namespace Ostwald.Events.Keeping;

/// <summary>
/// Keeps the outcome of each step of a calculation by the hash of its inputs, so that the next calculation does only
/// the steps whose inputs have changed. An instance serves one calculation, and its outcome is the same with or without
/// one.
/// </summary>
public sealed class Memo
{
    private readonly IReadOnlyDictionary<string, MemoEntry>? earlier;
    private readonly ConcurrentDictionary<string, MemoEntry> used = new();

    /// <param name="earlier">What the previous calculation <see cref="Used"/>, under the same code.</param>
    public Memo(IReadOnlyDictionary<string, MemoEntry> earlier) => this.earlier = earlier;

    private Memo() { }

    /// <summary>Keeps nothing, and works out no fingerprint.</summary>
    public static Memo None { get; } = new();

    /// <summary>The entries that this calculation found or added, by key. Any other can be forgotten.</summary>
    public IReadOnlyDictionary<string, MemoEntry> Used => used;

    /// <param name="step">Names the work. Two different pieces of work never share a name.</param>
    /// <param name="work">
    /// Pass a <c>static</c> lambda. The compiler then sees to it that it reads only its inputs.
    /// </param>
    public TOutcome Of<TInputs, TOutcome>(string step, TInputs inputs, Func<TInputs, TOutcome> work)
    {
        if (earlier is null)
        {
            return work(inputs);
        }

        var key = $"{step} {Fingerprints.Of(inputs)}";
        var entry = used.GetValueOrDefault(key) ?? earlier.GetValueOrDefault(key) ?? MemoEntry.Of(work(inputs));
        used[key] = entry;
        return entry.Read<TOutcome>();
    }
}

/// <summary>An outcome as it is stored. It is parsed once, when it is first needed.</summary>
public sealed class MemoEntry(byte[] json)
{
    private object? outcome;

    public byte[] Json { get; } = json;

    internal static MemoEntry Of<T>(T outcome) => new(JsonSerializer.SerializeToUtf8Bytes(outcome, Fingerprints.Exact));

    // A new outcome is read back from its JSON too, so that it cannot differ from one that was stored.
    internal T Read<T>()
    {
        outcome ??= JsonSerializer.Deserialize<T>(Json, Fingerprints.Exact);
        return (T)outcome!;
    }
}
