using Ostwald.Audit.Verifying;
using Ostwald.Contracts.Statements;
using Ostwald.ServiceDefaults.Access;
using Ostwald.ServiceDefaults.Http;
using Ostwald.ServiceDefaults.Store;

namespace Ostwald.CampaignLedger.Verifying;

internal static class RevokeStatement
{
    public static void Map(WebApplication app) =>
        app.MapPost($"{Routes.Plant}/statements/{{statement}}/revoke", RevokeAsync)
            .For(
                Permission.Verify,
                "revokeStatement",
                "Revoke a statement, with a reason. The answer is the statement of zero tonnes that replaces it."
            );

    private static async Task<SignedStatement> RevokeAsync(
        string id,
        string statement,
        Body<Revocation> body,
        HttpContext context,
        RegistryLog log,
        SigningKey signingKey,
        TimeProvider time,
        CancellationToken cancel
    )
    {
        var reason = Routes.RequireReason(body.Read().Reason);
        var by = new Authorship(context.Caller().Subject, reason);
        using var key = signingKey.Load();
        await log.WriteAsync(by, Decide, cancel);

        var after = await log.ReadAsync(cancel);
        return after.StatementOf(id, after.StatementOf(id, statement).ReplacedBy!);

        IEnumerable<object> Decide(Registry registry) =>
            Revoking.Decide(registry, registry.StatementOf(id, statement), by.Author, reason, key, time.GetUtcNow());
    }
}
