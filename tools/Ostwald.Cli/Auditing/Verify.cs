using System.CommandLine;
using System.Security.Cryptography;
using System.Text.Json;
using Ostwald.Audit.Bundles;
using Ostwald.Audit.Verifying;
using Ostwald.Cli.Folders;
using Ostwald.Cli.Showing;
using Ostwald.Contracts.Auditing;
using Ostwald.Contracts.Json;
using Ostwald.Contracts.Refusals;
using Ostwald.Contracts.Results;
using Ostwald.Contracts.Statements;

namespace Ostwald.Cli.Auditing;

internal static class Verify
{
    public static Option<string?> KeyOption() =>
        new("--key")
        {
            Description = "The operator's public key, got by a way that you trust: a JWKS, a JWK or a PEM file.",
            HelpName = "F",
        };

    public static Command Command()
    {
        var (bundle, key) = (new Argument<string>("BUNDLE") { Description = "An evidence bundle." }, KeyOption());
        return new Verb(
            "verify",
            "Check every file, link and signature of a bundle, and recompute it. Needs no server or network.",
            "verify P1.zip --key jwks.json"
        )
        {
            bundle,
            key,
        }.Prints(
            parsed =>
                BundleVerifier.Verify(
                    LocalFiles.Input(parsed.GetRequiredValue(bundle)),
                    ReadKeys(parsed.GetValue(key)),
                    LocalFiles.Scratch
                ),
            Print,
            verdict => verdict.Verified
        );
    }

    public static KeySet? ReadKeys(string? file)
    {
        if (file is null)
        {
            return null;
        }

        try
        {
            var text = File.ReadAllText(LocalFiles.Input(file).Name);
            if (text.Contains("-----BEGIN", StringComparison.Ordinal))
            {
                using var key = ECDsa.Create();
                key.ImportFromPem(text);
                return new KeySet([Jws.PublicKeyOf(key)]);
            }

            var json = JsonElement.Parse(text);
            var keys = (
                json.TryGetProperty("keys", out var set)
                    ? set.Deserialize<PublicKey?[]>(OstwaldJson.Options)
                    : [json.Deserialize<PublicKey>(OstwaldJson.Options)]
            ) ?? [];
            return
                keys.OfType<PublicKey>().Where(key => key is { X: not null, Y: not null }).ToList()
                    is { Count: > 0 } usable
                ? new KeySet(usable)
                : throw new JsonException();
        }
        catch (Exception fault)
            when (fault is JsonException or ArgumentException or CryptographicException or InvalidOperationException)
        {
            throw new BadInputException("This is not a P-256 public key as a JWKS, a JWK or PEM.", new Place(file));
        }
    }

    private static void Print(BundleVerdict verdict)
    {
        verdict.Checks.ToList().ForEach(check => Show.Line($"ok      {check}"));
        Show.Line(
            verdict switch
            {
                { Failure: { } failure } => $"FAILED  {failure}",
                { Statement: { } statement } =>
                    $"Verified: statement {statement.Id}, {statement.TonnesCo2e:N0} t CO2e, signed by {statement.VerifiedBy}, with {(verdict.KeySource == KeySource.User ? "your key" : "the bundle's own key")}.",
                _ =>
                    $"Verified, unsigned: {verdict.Plant}, campaign {verdict.Campaign?.Id}{(verdict.Campaign is ProjectResult project ? $", {Show.Number(project.ReductionTonnesCo2e, 1)} t CO2e" : "")}.",
            }
        );
    }
}
