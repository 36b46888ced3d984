namespace Ostwald.Readings.Exports;

/// <summary>Remembers what the few distinct entries of a tag or quality column mean.</summary>
internal sealed class CellMemo<T>
{
    private const int MaxEntries = 20_000;

    private readonly Dictionary<int, (byte[] Cell, T Meaning)> known = [];

    public bool TryGet(ReadOnlySpan<byte> cell, out T meaning)
    {
        var found = known.TryGetValue(HashOf(cell), out var entry) && cell.SequenceEqual(entry.Cell);
        meaning = entry.Meaning;
        return found;
    }

    public void Set(ReadOnlySpan<byte> cell, T meaning)
    {
        // A column whose every entry differs must not fill the memory.
        if (known.Count == MaxEntries)
        {
            known.Clear();
        }

        known[HashOf(cell)] = (cell.ToArray(), meaning);
    }

    private static int HashOf(ReadOnlySpan<byte> cell)
    {
        var hash = default(HashCode);
        hash.AddBytes(cell);
        return hash.ToHashCode();
    }
}
