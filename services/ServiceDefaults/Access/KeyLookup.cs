using System.Collections.Concurrent;
using System.Security.Cryptography;
using System.Text;
using Ostwald.Contracts.Access;
using Ostwald.Contracts.Grpc.Internal;
using Ostwald.Contracts.Json;
using Ostwald.Contracts.Operating;
using Ostwald.ServiceDefaults.Hosting;
using Ostwald.ServiceDefaults.Http;

namespace Ostwald.ServiceDefaults.Access;

/// <summary>Asks CampaignLedger about an API key on every request, so that revoking it takes effect at once.</summary>
public sealed class KeyLookup(Peers peers, TimeProvider time)
{
    public const string Prefix = "ostwald_";

    // A logger's readings should not be turned away because the ledger is restarting.
    private static readonly TimeSpan TrustedInOutage = TimeSpan.FromMinutes(5);

    private readonly ConcurrentDictionary<string, (ApiKey Key, DateTimeOffset Seen)> recent = new();

    /// <summary>A key is 256 random bits, so a plain hash is as good as a slow one.</summary>
    public static string HashOf(string token) =>
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(token)));

    public async Task<Caller?> FindAsync(string token, CancellationToken cancel) =>
        token.StartsWith(Prefix, StringComparison.Ordinal)
        && await AskAsync(HashOf(token), cancel) is { Revoked: false } key
        && key.Expires > time.GetUtcNow()
            ? new Caller(key.Subject, [key.Role], key.Plants)
            : null;

    private async Task<ApiKey?> AskAsync(string hash, CancellationToken cancel)
    {
        try
        {
            var answer = await new Keys.KeysClient(peers.Invoker(Service.CampaignLedger)).FindAsync(
                new FindKeyRequest { Sha256 = hash },
                deadline: Peers.QuickDeadline,
                cancellationToken: cancel
            );
            return answer.Value.IsEmpty
                ? null
                : (recent[hash] = (OstwaldJson.Read<ApiKey>(answer.Value.Span), time.GetUtcNow())).Key;
        }
        catch (Exception fault)
            when (Problems.IsOutage(fault)
                && recent.TryGetValue(hash, out var known)
                && time.GetUtcNow() - known.Seen < TrustedInOutage
            )
        {
            return known.Key;
        }
    }
}
