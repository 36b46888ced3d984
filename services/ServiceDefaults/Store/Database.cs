using JasperFx;
using JasperFx.Events;
using JasperFx.Events.Daemon;
using Marten;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using Npgsql;
using Ostwald.Contracts.Json;
using Ostwald.ServiceDefaults.Feeds;
using Ostwald.ServiceDefaults.Hosting;
using Weasel.Core;

namespace Ostwald.ServiceDefaults.Store;

/// <summary>A service's own PostgreSQL database, and Marten on it if the service owns streams.</summary>
public static class Database
{
    public const string HealthCheck = "database";

    public static NpgsqlCommand Command(this NpgsqlConnection connection, string sql, params object[] values)
    {
        var command = new NpgsqlCommand(sql, connection);
        command.Parameters.AddRange(Array.ConvertAll(values, value => new NpgsqlParameter { Value = value }));
        return command;
    }

    public static void Add(this NpgsqlBatch batch, string sql, params object[] values)
    {
        batch.BatchCommands.Add(new NpgsqlBatchCommand(sql));
        batch
            .BatchCommands[^1]
            .Parameters.AddRange(Array.ConvertAll(values, value => new NpgsqlParameter { Value = value }));
    }

    public static async Task<int> ExecuteAsync(
        this NpgsqlConnection connection,
        string sql,
        CancellationToken cancel,
        params object[] values
    )
    {
        await using var command = connection.Command(sql, values);
        return await command.ExecuteNonQueryAsync(cancel);
    }

    public static async IAsyncEnumerable<T> QueryAsync<T>(
        this NpgsqlConnection connection,
        string sql,
        Func<NpgsqlDataReader, T> read,
        [System.Runtime.CompilerServices.EnumeratorCancellation] CancellationToken cancel,
        params object[] values
    )
    {
        await using var command = connection.Command(sql, values);
        await using var reader = await command.ExecuteReaderAsync(cancel);
        while (await reader.ReadAsync(cancel))
        {
            yield return read(reader);
        }
    }

    /// <summary>Holds until the transaction ends, against every replica.</summary>
    public static async Task LockAsync(this NpgsqlConnection connection, string name, CancellationToken cancel)
    {
        // The holder may be storing a plant-year.
        await using var command = connection.Command("select pg_advisory_xact_lock(hashtextextended($1, 0))", name);
        command.CommandTimeout = 600;
        await command.ExecuteNonQueryAsync(cancel);
    }

    /// <summary>
    /// Resetting a connection costs seven statements. Only Marten's daemon and migrations leave anything on one: locks,
    /// and a listener.
    /// </summary>
    internal static NpgsqlDataSource Connect(string connectionString, bool holdsSessions)
    {
        var settings = new NpgsqlConnectionStringBuilder(connectionString)
        {
            GssEncryptionMode = GssEncryptionMode.Disable,
            NoResetOnClose = !holdsSessions,
        };

        // A database that is down must give a quick 503, and replicas together must stay under max_connections.
        settings.Timeout = connectionString.Contains("Timeout", StringComparison.OrdinalIgnoreCase)
            ? settings.Timeout
            : 5;
        settings.MaxPoolSize =
            holdsSessions ? 8
            : connectionString.Contains("Pool", StringComparison.OrdinalIgnoreCase) ? settings.MaxPoolSize
            : 22;

        // The same few short statements run all day, and planning them costs more than running them.
        settings.MaxAutoPrepare = connectionString.Contains("Prepare", StringComparison.OrdinalIgnoreCase)
            ? settings.MaxAutoPrepare
            : 64;
        return NpgsqlDataSource.Create(settings);
    }

    internal static void AddStore(this WebApplicationBuilder builder, IOwnedStream[] streams)
    {
        var connectionString = builder.Configuration.Required("ConnectionStrings:Database");
        var source = Connect(connectionString, holdsSessions: false);
        builder.Services.AddSingleton(source).AddSingleton<FoldCache>();
        builder.Services.AddHealthChecks().AddAsyncCheck(HealthCheck, cancel => CheckAsync(source, cancel));
        builder.Services.AddSingleton<BrokerSender>().AddSingleton<ProcessRestart>().AddHostedService<BusWatch>();
        if (streams.Length == 0)
        {
            return;
        }

        builder
            .Services.AddSingleton<IReadOnlyList<IOwnedStream>>(streams)
            .AddSingleton<EventStore>()
            .AddSingleton<Blobs>();
        builder
            .Services.AddMarten(options => Configure(options, Connect(connectionString, holdsSessions: true), streams))
            .AddSubscriptionWithServices<Publisher>(ServiceLifetime.Singleton, subscription =>
                subscription.Name = "publisher"
            )
            .AddAsyncDaemon(DaemonMode.HotCold);
        builder.Services.AddHostedService<PublisherWatch>();
    }

    internal static void Configure(StoreOptions options, NpgsqlDataSource source, IOwnedStream[] streams)
    {
        options.Connection(source);
        options.AutoCreateSchemaObjects = AutoCreate.None;
        options.DisableNpgsqlLogging = true;

        // What is stored must be what was hashed. Marten replaces our spelling of enums with its own, so ours is put
        // back.
        options.UseSystemTextJsonForSerialization(
            OstwaldJson.Configure(new()),
            EnumStorage.AsString,
            Casing.CamelCase,
            json => json.Converters.Insert(0, OstwaldJson.Options.Converters[0])
        );
        options.Events.StreamIdentity = StreamIdentity.AsString;
        options.Events.MetadataConfig.HeadersEnabled = true;
        options.Events.UseListenNotifyForEventAppends = true;
        options.Projections.LeadershipPollingTime = 1000;
        options.Projections.FastPollingTime = TimeSpan.FromMilliseconds(50);
        options.Projections.Errors.SkipApplyErrors = false;
        options.Projections.Errors.SkipSerializationErrors = false;
        options.Projections.Errors.SkipUnknownEvents = false;
        foreach (var (name, type) in streams.SelectMany(stream => stream.EventTypes))
        {
            options.Events.MapEventType(type, name);
        }
    }

    private static async Task<HealthCheckResult> CheckAsync(NpgsqlDataSource source, CancellationToken cancel)
    {
        try
        {
            await using var connection = await source.OpenConnectionAsync(cancel);
            await connection.ExecuteAsync("select from copies limit 0", cancel);
            return HealthCheckResult.Healthy();
        }
        catch (NpgsqlException)
        {
            return HealthCheckResult.Unhealthy("The database cannot be reached, or is not migrated.");
        }
    }
}
