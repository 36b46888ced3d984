using System.Security.Cryptography;
using System.Text.Json;
using Ostwald.Audit.Verifying;
using Ostwald.Cli.Folders;
using Ostwald.Contracts.Json;
using Ostwald.Contracts.Refusals;
using Ostwald.Contracts.Statements;

namespace Ostwald.Cli.Auditing;

/// <summary>The public keys that the user gives with <c>--key</c>: a JWKS, a JWK or a PEM file.</summary>
internal static class KeyFile
{
    /// <summary>Null if no file is given.</summary>
    public static KeySet? Read(string? file)
    {
        if (file is null)
        {
            return null;
        }

        try
        {
            var text = LocalFiles.ReadText(file);
            var keys = text.Contains("-----BEGIN", StringComparison.Ordinal) ? [FromPem(text)] : FromJson(text);
            if (keys.Count == 0)
            {
                throw NotAKey(file);
            }

            return new KeySet(keys);
        }
        catch (Exception fault)
            when (fault is JsonException or ArgumentException or CryptographicException or InvalidOperationException)
        {
            throw NotAKey(file);
        }
    }

    private static PublicKey FromPem(string text)
    {
        using var key = ECDsa.Create();
        key.ImportFromPem(text);
        return Jws.PublicKeyOf(key);
    }

    private static List<PublicKey> FromJson(string text)
    {
        var json = JsonElement.Parse(text);
        var keys = json.TryGetProperty("keys", out var set)
            ? set.Deserialize<PublicKey?[]>(OstwaldJson.Options)
            : [json.Deserialize<PublicKey>(OstwaldJson.Options)];
        return keys?.OfType<PublicKey>().Where(key => key is { X: not null, Y: not null }).ToList() ?? [];
    }

    private static BadInputException NotAKey(string file) =>
        new("This is not a P-256 public key as a JWKS, a JWK or PEM.", new Place(file));
}
