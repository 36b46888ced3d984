using Npgsql;

namespace Ostwald.LocalSystem.Servers;

/// <summary>
/// Each service has a database that only its own two roles can open: an owner, which migrates it, and the role that
/// the service runs as. That role has the same name as the database.
/// </summary>
public sealed class Databases(string superuser, Func<string, string> secretOf)
{
    /// <summary>
    /// Whether the service has a separate owner role. Reporting has no events to protect, and owns its database
    /// itself, so that it can fill an empty one.
    /// </summary>
    public static bool HasOwner(string service) => service != "Reporting";

    public string ForService(string service) => ConnectionString(service, role: NameOf(service));

    public string ForOwner(string service) => ConnectionString(service, role: OwnerOf(service));

    public string ForSuperuser(string service) =>
        new NpgsqlConnectionStringBuilder(superuser) { Database = NameOf(service), Pooling = false }.ConnectionString;

    /// <summary>Creates the roles and databases that do not exist yet.</summary>
    public async Task CreateAsync(IEnumerable<string> services, CancellationToken cancel)
    {
        await using var connection = new NpgsqlConnection(superuser);
        await connection.OpenAsync(cancel);

        // The names are ours and the secrets are hexadecimal, so neither needs escaping.
        foreach (var service in services)
        {
            var name = NameOf(service);
            var owner = OwnerOf(service);
            foreach (var role in new[] { name, owner }.Distinct())
            {
                if (await RunAsync($"select 1 from pg_roles where rolname = '{role}'") is null)
                {
                    await RunAsync($"create role {role} login password '{secretOf(role)}'");
                }
            }

            if (await RunAsync($"select 1 from pg_database where datname = '{name}'") is null)
            {
                await RunAsync($"create database {name} owner {owner}");
            }

            await RunAsync(
                $"""
                alter database {name} owner to {owner};
                revoke all on database {name} from public;
                grant connect on database {name} to {name}
                """
            );
        }

        async Task<object?> RunAsync(string sql)
        {
            await using var command = new NpgsqlCommand(sql, connection);
            return await command.ExecuteScalarAsync(cancel);
        }
    }

    private static string NameOf(string service) => service.ToLowerInvariant();

    private static string OwnerOf(string service) => HasOwner(service) ? $"{NameOf(service)}_owner" : NameOf(service);

    private string ConnectionString(string service, string role)
    {
        var server = new NpgsqlConnectionStringBuilder(superuser);
        return new NpgsqlConnectionStringBuilder
        {
            Host = server.Host,
            Port = server.Port,
            Database = NameOf(service),
            Username = role,
            Password = secretOf(role),
        }.ConnectionString;
    }
}
