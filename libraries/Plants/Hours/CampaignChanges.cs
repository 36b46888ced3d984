using Ostwald.Contracts.Json;
using Ostwald.Contracts.Refusals;

namespace Ostwald.Plants.Hours;

/// <summary>
/// A list with an item for each campaign, stored as its difference from the previous list, because a new hour usually
/// changes only one campaign.
/// </summary>
public sealed record CampaignChanges<T>(IReadOnlyList<string> Order, IReadOnlyList<T> Changed)
{
    public IReadOnlyList<T> ApplyTo(IEnumerable<T> earlier, Func<T, string> idOf)
    {
        var latest = Changed.UnionBy(earlier, idOf).ToDictionary(idOf);
        if (Order.FirstOrDefault(id => !latest.ContainsKey(id)) is { } unknown)
        {
            throw new InvalidDataException(
                $"An event lists the campaign {Quoted.Text(unknown)}, which none describes."
            );
        }

        return [.. Order.Select(id => latest[id])];
    }
}

public static class CampaignChanges
{
    public static CampaignChanges<T> Between<T>(IEnumerable<T> earlier, IReadOnlyList<T> now, Func<T, string> idOf)
    {
        var known = earlier.ToDictionary(idOf);
        var changed = now.Where(item => !IsUnchanged(item));
        return new CampaignChanges<T>([.. now.Select(idOf)], [.. changed]);

        bool IsUnchanged(T item) => known.TryGetValue(idOf(item), out var old) && OstwaldJson.Same(old, item);
    }
}
