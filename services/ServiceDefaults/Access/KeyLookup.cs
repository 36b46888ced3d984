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

    // A logger should not be turned away because the ledger is restarting.
    private static readonly TimeSpan TrustedInOutage = TimeSpan.FromMinutes(5);

    private readonly ConcurrentDictionary<string, Answer> answersByHash = new();

    /// <summary>A key is 256 random bits, so a plain hash is as good as a slow one.</summary>
    public static string HashOf(string token) =>
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(token)));

    /// <summary>Null for a key that is unknown, revoked or expired.</summary>
    public async Task<Caller?> FindAsync(string token, CancellationToken cancel)
    {
        if (!token.StartsWith(Prefix, StringComparison.Ordinal))
        {
            return null;
        }

        var key = await AskAsync(HashOf(token), cancel);
        if (key is null || key.Revoked || key.Expires <= time.GetUtcNow())
        {
            return null;
        }

        return new Caller(key.Subject, [key.Role], key.Plants);
    }

    private async Task<ApiKey?> AskAsync(string hash, CancellationToken cancel)
    {
        var ledger = new Keys.KeysClient(peers.Invoker(Service.CampaignLedger));
        try
        {
            var answer = await ledger.FindAsync(
                new FindKeyRequest { Sha256 = hash },
                deadline: Peers.QuickDeadline,
                cancellationToken: cancel
            );
            if (answer.Value.IsEmpty)
            {
                return null;
            }

            var key = OstwaldJson.Read<ApiKey>(answer.Value.Span);
            answersByHash[hash] = new Answer(key, time.GetUtcNow());
            return key;
        }
        catch (Exception fault) when (Problems.IsOutage(fault) && AnsweredWithin(hash, TrustedInOutage) is { } key)
        {
            return key;
        }
    }

    private ApiKey? AnsweredWithin(string hash, TimeSpan age) =>
        answersByHash.TryGetValue(hash, out var answer) && time.GetUtcNow() - answer.Time < age ? answer.Key : null;

    private sealed record Answer(ApiKey Key, DateTimeOffset Time);
}
