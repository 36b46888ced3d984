using System.Security.Cryptography;
using Ostwald.Contracts.Refusals;
using Ostwald.Contracts.Statements;

namespace Ostwald.Audit.Verifying;

/// <summary>A verifier takes a statement back. That is a restatement to zero, after which its hours are free.</summary>
public static class Revoking
{
    /// <summary>Gives no event if that statement is revoked already.</summary>
    public static IEnumerable<object> Decide(
        Registry registry,
        SignedStatement signed,
        string verifier,
        string reason,
        ECDsa key,
        DateTimeOffset now
    )
    {
        var statement = signed.Statement;
        if (statement.RevocationReason is not null)
        {
            throw new ConflictException($"Statement {statement.Id} is itself a revocation, and has no tonnes.");
        }

        if (signed.ReplacedBy is { } successor)
        {
            return registry.StatementOf(statement.Plant, successor).Statement.RevocationReason is not null
                ? []
                : throw new ConflictException($"Statement {statement.Id} has been replaced by {successor}.");
        }

        var revocation = Statements.Revocation(registry, statement, verifier, reason, now);
        return [.. registry.Using(key), new StatementSigned(Jws.Sign(revocation, key))];
    }
}
