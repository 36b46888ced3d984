using Ostwald.Audit.Verifying;
using Ostwald.Contracts.Refusals;
using Ostwald.Contracts.Statements;
using Ostwald.Contracts.Streams;
using Ostwald.ServiceDefaults.Access;
using Ostwald.ServiceDefaults.Http;
using Ostwald.ServiceDefaults.Store;

namespace Ostwald.CampaignLedger.Verifying;

internal static class ReadStatements
{
    public static void Map(WebApplication app)
    {
        app.MapGet($"{Routes.Plant}/statements", ListAsync)
            .For(Permission.ReadVerified, "The plant's signed statements, superseded ones included.");
        app.MapGet(
                $"{Routes.Plant}/statements/{{statement}}",
                async (string id, string statement, EventStore store, CancellationToken cancel) =>
                    (await ListAsync(id, store, cancel)).FirstOrDefault(signed => signed.Statement.Id == statement)
                    ?? throw new NotFoundException(
                        $"Plant {Quoted.Text(id)} has no statement {Quoted.Text(statement)}."
                    )
            )
            .For(Permission.ReadVerified, "One statement, with its JWS and status.");
        app.MapGet($"{Routes.Api}/jwks", KeysAsync)
            .For(
                Permission.SignedIn,
                "Every public key that has signed a statement, and the present one. /.well-known/jwks.json gives the same without a token."
            );

        // JOSE libraries fetch keys without credentials, and public keys are no secret.
        app.MapGet("/.well-known/jwks.json", KeysAsync).AllowAnonymous().ExcludeFromDescription();
    }

    private static async Task<IReadOnlyList<SignedStatement>> ListAsync(
        string id,
        EventStore store,
        CancellationToken cancel
    ) => [.. (await store.ReadAsync(Registry.Stream, StreamKinds.AllPlants, cancel)).State.StatementsOf(id)];

    private static async Task<KeySet> KeysAsync(EventStore store, SigningKey signingKey, CancellationToken cancel)
    {
        using var present = signingKey.Load();
        return new KeySet([
            .. (await store.ReadAsync(Registry.Stream, StreamKinds.AllPlants, cancel)).State.Keys.Union([
                Jws.PublicKeyOf(present),
            ]),
        ]);
    }
}
