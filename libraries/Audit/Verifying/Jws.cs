using System.Buffers.Text;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using Ostwald.Contracts.Json;
using Ostwald.Contracts.Statements;

namespace Ostwald.Audit.Verifying;

/// <summary>Statements as compact JWS (RFC 7515). Only ES256 is ever tried, whatever a header asks for.</summary>
public static class Jws
{
    private const string Algorithm = "ES256";

    public static bool CanSign(ECDsa key) =>
        key.ExportParameters(includePrivateParameters: true).Curve.Oid.Value == ECCurve.NamedCurves.nistP256.Oid.Value;

    public static PublicKey PublicKeyOf(ECDsa key)
    {
        var point = key.ExportParameters(includePrivateParameters: false).Q;
        return Described(new PublicKey(Base64Url.EncodeToString(point.X), Base64Url.EncodeToString(point.Y)));
    }

    /// <summary>The same point, with its thumbprint as its id whatever it claimed.</summary>
    public static PublicKey Described(PublicKey key) =>
        new(
            key.X,
            key.Y,
            Base64Url.EncodeToString(
                SHA256.HashData(
                    Encoding.ASCII.GetBytes($$"""{"crv":"P-256","kty":"EC","x":"{{key.X}}","y":"{{key.Y}}"}""")
                )
            )
        );

    public static string Sign(Statement statement, ECDsa key)
    {
        var signed =
            $"{Base64Url.EncodeToString(OstwaldJson.Write(new Header(Algorithm, PublicKeyOf(key).Kid)))}.{Base64Url.EncodeToString(OstwaldJson.Write(statement))}";
        return $"{signed}.{Base64Url.EncodeToString(key.SignData(Encoding.ASCII.GetBytes(signed), HashAlgorithmName.SHA256))}";
    }

    /// <summary>Reads the statement without checking its signature.</summary>
    public static Statement PayloadOf(string jws) =>
        jws.Split('.') is [_, var payload, _] && Base64Url.IsValid(payload)
            ? OstwaldJson.Read<Statement>(Base64Url.DecodeFromChars(payload))
            : throw new JsonException("This is not a compact JWS.");

    /// <summary>The one of <paramref name="keys"/> that made the signature, if any did.</summary>
    public static PublicKey? SignerOf(string jws, IEnumerable<PublicKey> keys) =>
        jws.Split('.') is [var header, var payload, var signature]
            ? keys.FirstOrDefault(key => Verifies(key, $"{header}.{payload}", signature))
            : null;

    private static bool Verifies(PublicKey key, string signed, string signature)
    {
        try
        {
            using var ecdsa = ECDsa.Create(
                new ECParameters
                {
                    Curve = ECCurve.NamedCurves.nistP256,
                    Q = new ECPoint { X = Base64Url.DecodeFromChars(key.X), Y = Base64Url.DecodeFromChars(key.Y) },
                }
            );
            return ecdsa.VerifyData(
                Encoding.UTF8.GetBytes(signed),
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
