using Ostwald.Audit.Verifying;
using Ostwald.Contracts.Statements;
using Ostwald.ServiceDefaults.Access;
using Ostwald.ServiceDefaults.Http;

namespace Ostwald.CampaignLedger.Verifying;

internal static class ReadStatements
{
    public static void Map(WebApplication app)
    {
        app.MapGet($"{Routes.Plant}/statements", ListAsync)
            .For(
                Permission.ReadVerified,
                "listStatements",
                "The plant's signed statements of reductions, superseded ones included."
            );
        app.MapGet($"{Routes.Plant}/statements/{{statement}}", ReadAsync)
            .For(Permission.ReadVerified, "getStatement", "One statement, with its JWS and status.");
        app.MapGet($"{Routes.Api}/jwks", KeysAsync)
            .For(
                Permission.SignedIn,
                "getPublicKeys",
                "Every public key that has signed a statement, and the present one. "
                    + "/.well-known/jwks.json gives the same without a token."
            );

        // JOSE libraries fetch keys without credentials, and public keys are no secret.
        app.MapGet("/.well-known/jwks.json", KeysAsync).AllowAnonymous().ExcludeFromDescription();
    }

    private static async Task<IReadOnlyList<SignedStatement>> ListAsync(
        string id,
        RegistryLog log,
        CancellationToken cancel
    )
    {
        var registry = await log.ReadAsync(cancel);
        return [.. registry.StatementsOf(id).Where(signed => signed.Statement.Emissions is null)];
    }

    private static async Task<SignedStatement> ReadAsync(
        string id,
        string statement,
        RegistryLog log,
        CancellationToken cancel
    )
    {
        var registry = await log.ReadAsync(cancel);
        return registry.StatementOf(id, statement);
    }

    private static async Task<KeySet> KeysAsync(RegistryLog log, SigningKey signingKey, CancellationToken cancel)
    {
        using var present = signingKey.Load();
        var registry = await log.ReadAsync(cancel);
        return new KeySet([.. registry.Keys.Union([Jws.PublicKeyOf(present)])]);
    }
}
