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
            [],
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
            KeyRevoked revoked => keys.SetItems(
                keys.Where(key => key.Value.Id == revoked.Id)
                    .Select(key => KeyValuePair.Create(key.Key, key.Value with { Revoked = true }))
            ),
            _ => throw new ArgumentOutOfRangeException(nameof(change)),
        };
}
