using Ostwald.Contracts.Json;

namespace Ostwald.Plants.Hours;

/// <summary>A list by campaign, stored as its difference from the last one: a new hour changes one campaign of twenty.</summary>
public sealed record CampaignChanges<T>(IReadOnlyList<string> Order, IReadOnlyList<T> Changed)
{
    public IReadOnlyList<T> ApplyTo(IEnumerable<T> earlier, Func<T, string> idOf)
    {
        var latest = Changed.UnionBy(earlier, idOf).ToDictionary(idOf);
        return [.. Order.Select(id => latest[id])];
    }
}

public static class CampaignChanges
{
    public static CampaignChanges<T> Between<T>(IEnumerable<T> earlier, IReadOnlyList<T> now, Func<T, string> idOf)
    {
        var known = earlier.ToDictionary(idOf);
        return new(
            [.. now.Select(idOf)],
            [.. now.Where(item => !known.TryGetValue(idOf(item), out var old) || !OstwaldJson.Same(old, item))]
        );
    }
}
