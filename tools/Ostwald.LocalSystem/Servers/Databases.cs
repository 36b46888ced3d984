using Npgsql;

namespace Ostwald.LocalSystem.Servers;

/// <summary>Each service has a database that only its own two roles can open: an owner that migrates it, and the one that the service runs as.</summary>
public sealed class Databases(string superuser, Func<string, string> secretOf)
{
    /// <summary>Reporting has no events to protect, and owns its database, so that it can fill an empty one.</summary>
    public static bool HasOwner(string service) => service != "Reporting";

    public string ForService(string service) => Connection(service, NameOf(service), secretOf(NameOf(service)));

    public string ForOwner(string service) => Connection(service, OwnerOf(service), secretOf(OwnerOf(service)));

    public string ForSuperuser(string service) =>
        new NpgsqlConnectionStringBuilder(superuser) { Database = NameOf(service), Pooling = false }.ConnectionString;

    public async Task CreateAsync(IEnumerable<string> services, CancellationToken cancel)
    {
        await using var connection = new NpgsqlConnection(superuser);
        await connection.OpenAsync(cancel);
        async Task<object?> RunAsync(string sql)
        {
            await using var command = new NpgsqlCommand(sql, connection);
            return await command.ExecuteScalarAsync(cancel);
        }

        // Names are ours and secrets are hex, so neither needs quoting.
        foreach (var service in services)
        {
            foreach (var role in new[] { NameOf(service), OwnerOf(service) }.Distinct())
            {
                _ = await RunAsync($"select 1 from pg_roles where rolname = '{role}'")
                    ?? await RunAsync($"create role {role} login password '{secretOf(role)}'");
            }

            _ = await RunAsync($"select 1 from pg_database where datname = '{NameOf(service)}'")
                ?? await RunAsync($"create database {NameOf(service)} owner {OwnerOf(service)}");
            await RunAsync(
                $"alter database {NameOf(service)} owner to {OwnerOf(service)}; revoke all on database {NameOf(service)} from public; grant connect on database {NameOf(service)} to {NameOf(service)}"
            );
        }
    }

    private static string NameOf(string service) => service.ToLowerInvariant();

    private static string OwnerOf(string service) => HasOwner(service) ? $"{NameOf(service)}_owner" : NameOf(service);

    private string Connection(string service, string role, string password)
    {
        var server = new NpgsqlConnectionStringBuilder(superuser);
        return new NpgsqlConnectionStringBuilder
        {
            Host = server.Host,
            Port = server.Port,
            Database = NameOf(service),
            Username = role,
            Password = password,
        }.ConnectionString;
    }
}
