namespace Ostwald.Contracts.Access;

public enum Role
{
    Administrator,
    Operator,
    Ingest,
    Verifier,
    Auditor,
    Consumer,
}

/// <summary>
/// Who is asking. <see cref="Subject"/> is the person or program, and is recorded as an event's author.
/// </summary>
public sealed record Caller(string Subject, IReadOnlyList<Role> Roles, IReadOnlyList<string> Plants)
{
    public const string AllPlants = "*";

    public bool Reaches(string plant) => Plants.Contains(AllPlants) || Plants.Contains(plant);
}

public sealed record KeyRequest(string Subject, Role Role, IReadOnlyList<string> Plants, double Days = 90);

/// <summary><see cref="Token"/> is shown once, when the key is made. Only its hash is kept.</summary>
public sealed record ApiKey(
    string Id,
    string Subject,
    Role Role,
    IReadOnlyList<string> Plants,
    DateTimeOffset Expires,
    bool Revoked = false,
    string? Token = null
);
