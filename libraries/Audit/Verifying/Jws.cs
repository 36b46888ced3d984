using System.Buffers.Text;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using Ostwald.Contracts.Json;
using Ostwald.Contracts.Statements;

namespace Ostwald.Audit.Verifying;

/// <summary>
/// Statements as compact JWS (RFC 7515): a header, the statement and a signature over both, in base64url and joined by
/// dots. Only ES256 is ever tried, whatever a header asks for.
/// </summary>
public static class Jws
{
    private const string Algorithm = "ES256";

    /// <summary>Whether this is a private key on the curve P-256.</summary>
    public static bool CanSign(ECDsa key)
    {
        var curve = key.ExportParameters(includePrivateParameters: true).Curve;
        return curve.Oid.Value == ECCurve.NamedCurves.nistP256.Oid.Value;
    }

    public static PublicKey PublicKeyOf(ECDsa key)
    {
        var point = key.ExportParameters(includePrivateParameters: false).Q;
        return WithThumbprint(new PublicKey(Base64Url.EncodeToString(point.X), Base64Url.EncodeToString(point.Y)));
    }

    /// <summary>The same key, with its RFC 7638 thumbprint as its id, whatever id it claimed.</summary>
    public static PublicKey WithThumbprint(PublicKey key)
    {
        var canonical = $$"""{"crv":"P-256","kty":"EC","x":"{{key.X}}","y":"{{key.Y}}"}""";
        var thumbprint = SHA256.HashData(Encoding.ASCII.GetBytes(canonical));
        return new PublicKey(key.X, key.Y, Base64Url.EncodeToString(thumbprint));
    }

    public static string Sign<TPayload>(TPayload content, ECDsa key)
    {
        var header = Base64Url.EncodeToString(OstwaldJson.Write(new Header(Algorithm, PublicKeyOf(key).Kid)));
        var payload = Base64Url.EncodeToString(OstwaldJson.Write(content));
        var signature = key.SignData(Encoding.ASCII.GetBytes($"{header}.{payload}"), HashAlgorithmName.SHA256);
        return $"{header}.{payload}.{Base64Url.EncodeToString(signature)}";
    }

    /// <summary>Reads the statement without checking its signature.</summary>
    public static Statement PayloadOf(string jws) => PayloadOf<Statement>(jws);

    internal static TPayload PayloadOf<TPayload>(string jws)
    {
        if (jws.Split('.') is not [_, var payload, _] || !Base64Url.IsValid(payload))
        {
            throw new JsonException("This is not a compact JWS.");
        }

        return EvidenceJson.Read<TPayload>(Base64Url.DecodeFromChars(payload));
    }

    /// <summary>The one of <paramref name="keys"/> that made the signature, if any did.</summary>
    public static PublicKey? SignerOf(string jws, IEnumerable<PublicKey> keys)
    {
        if (jws.Split('.') is not [var header, var payload, var signature])
        {
            return null;
        }

        return keys.FirstOrDefault(key => Verifies(key, $"{header}.{payload}", signature));
    }

    private static bool Verifies(PublicKey key, string signedText, string signature)
    {
        try
        {
            var point = new ECPoint { X = Base64Url.DecodeFromChars(key.X), Y = Base64Url.DecodeFromChars(key.Y) };
            using var ecdsa = ECDsa.Create(new ECParameters { Curve = ECCurve.NamedCurves.nistP256, Q = point });
            return ecdsa.VerifyData(
                Encoding.UTF8.GetBytes(signedText),
                Base64Url.DecodeFromChars(signature),
                HashAlgorithmName.SHA256
            );
        }
        catch (Exception fault) when (fault is FormatException or CryptographicException)
        {
            return false;
        }
    }

    private sealed record Header(string Alg, string? Kid);
}
