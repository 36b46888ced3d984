using System.Collections.Immutable;
using Ostwald.Contracts.Access;
using Ostwald.Contracts.Streams;
using Ostwald.Events;

namespace Ostwald.CampaignLedger.Keys;

internal sealed record KeyIssued(ApiKey Key, string Sha256);

internal sealed record KeyRevoked(string Id);

/// <summary>The API keys, by the hash of their token.</summary>
internal static class KeyRing
{
    public static StreamDefinition<ImmutableDictionary<string, ApiKey>> Stream { get; } =
        new(
            StreamKinds.Keys,
            Empty: [],
            Evolve,
            new Dictionary<string, Type> { ["key_issued"] = typeof(KeyIssued), ["key_revoked"] = typeof(KeyRevoked) }
        );

    private static ImmutableDictionary<string, ApiKey> Evolve(
        ImmutableDictionary<string, ApiKey> keys,
        object change
    ) =>
        change switch
        {
            KeyIssued issued => keys.Add(issued.Sha256, issued.Key),
            KeyRevoked revoked => Revoke(keys, revoked.Id),
            _ => throw new ArgumentOutOfRangeException(nameof(change)),
        };

    private static ImmutableDictionary<string, ApiKey> Revoke(ImmutableDictionary<string, ApiKey> keys, string id)
    {
        foreach (var (sha256, key) in keys.Where(entry => entry.Value.Id == id))
        {
            keys = keys.SetItem(sha256, key with { Revoked = true });
        }

        return keys;
    }
}
