using System.Security.Cryptography;
using System.Text;
using Ostwald.Contracts.Access;
using Ostwald.Contracts.Grpc.Internal;
using Ostwald.Contracts.Json;
using Ostwald.Contracts.Operating;
using Ostwald.ServiceDefaults.Hosting;

namespace Ostwald.ServiceDefaults.Access;

/// <summary>Finds who holds an API key. CampaignLedger owns the keys, and its answers are kept briefly.</summary>
public sealed class KeyLookup(Peers peers, TimeProvider time)
{
    public const string Prefix = "ostwald_";

    private readonly KeyAnswers answers = new(hash => AskAsync(peers, hash), time);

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

        var key = await answers.FindAsync(HashOf(token), cancel);
        if (key is null || key.Revoked || key.Expires <= time.GetUtcNow())
        {
            return null;
        }

        return new Caller(key.Subject, [key.Role], key.Plants);
    }

    private static async Task<ApiKey?> AskAsync(Peers peers, string hash)
    {
        var ledger = new Keys.KeysClient(peers.Invoker(Service.CampaignLedger));
        var answer = await ledger.FindAsync(new FindKeyRequest { Sha256 = hash }, deadline: Peers.QuickDeadline);
        return answer.Value.IsEmpty ? null : OstwaldJson.Read<ApiKey>(answer.Value.Span);
    }
}
