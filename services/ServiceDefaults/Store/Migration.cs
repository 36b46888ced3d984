using JasperFx;
using Marten;
using Npgsql;
using Ostwald.ServiceDefaults.Feeds;
using Ostwald.ServiceDefaults.Hosting;

namespace Ostwald.ServiceDefaults.Store;

/// <summary>
/// Runs as the database's owner, and leaves the service's role able to add events but never to change one.
/// </summary>
internal static class Migration
{
    private const string Tables = $"""
        {Copies.Schema}
        create table if not exists blobs (plant text, sha256 text, part integer, zstd boolean not null, content bytea not null, primary key (plant, sha256, part));
        alter table blobs alter content set storage external;
        """;

    // Marten's version is part of it, because its tables change with it. Raise the number when ours do.
    private static readonly string Version = $"1, Marten {typeof(DocumentStore).Assembly.GetName().Version}";

    public static async Task RunAsync(IConfiguration settings, IOwnedStream[] streams, string ownTables)
    {
        var role = settings["Ostwald:DatabaseRole"]
            ?? new NpgsqlConnectionStringBuilder(settings.Required("ConnectionStrings:Database")).Username
            ?? throw new SettingException("ConnectionStrings:Database", "names no user.");
        await using var source = Database.Connect(settings.Required("ConnectionStrings:Owner"), holdsSessions: true);
        await using var connection = await source.OpenConnectionAsync();
        await connection.ExecuteAsync(
            "select pg_advisory_lock(hashtextextended('migration', 0)); create table if not exists migrations (version text primary key)",
            default
        );
        if (
            !await connection
                .QueryAsync("select from migrations where version = $1", _ => true, default, Version)
                .AnyAsync()
        )
        {
            await using var store = DocumentStore.For(options => Database.Configure(options, source, streams));
            await store.Storage.ApplyAllConfiguredChangesToDatabaseAsync(AutoCreate.CreateOrUpdate);
            await connection.ExecuteAsync(Tables + ownTables, default);
            await connection.ExecuteAsync("insert into migrations values ($1)", default, Version);
        }

        var grantee = new NpgsqlCommandBuilder().QuoteIdentifier(role);
        await connection.ExecuteAsync(
            $"""
            grant select, insert, update, delete on all tables in schema public to {grantee};
            grant usage, select on all sequences in schema public to {grantee};
            revoke update, delete on mt_events, blobs, migrations from {grantee};
            revoke delete on mt_streams from {grantee};
            """,
            default
        );
    }
}
