using Npgsql;

namespace Ostwald.ServiceDefaults.Store;

/// <summary>A replica's connections to its database. All replicas together must stay under max_connections.</summary>
internal static class ConnectionPools
{
    private const int WorkConnections = 19;
    private const int PageConnections = 3;
    private const int SessionConnections = 8;
    private const int PreparedStatements = 64;

    // A database that is down must give a quick 503.
    private const int ConnectTimeoutSeconds = 5;

    /// <summary>For requests and background work. The connection string may give its size.</summary>
    public static NpgsqlDataSource ForWork(string connectionString)
    {
        var settings = SettingsOf(connectionString);
        if (!Sets(connectionString, "Pool"))
        {
            settings.MaxPoolSize = WorkConnections;
        }

        return NpgsqlDataSource.Create(settings);
    }

    /// <summary>
    /// For pages of snapshots, which are read by work that already holds a connection of the other pool.
    /// </summary>
    public static NpgsqlDataSource ForPages(string connectionString)
    {
        var settings = SettingsOf(connectionString);
        settings.MinPoolSize = 0;
        settings.MaxPoolSize = PageConnections;
        return NpgsqlDataSource.Create(settings);
    }

    /// <summary>For Marten's daemon and for migrations, which leave locks and a listener on a connection.</summary>
    public static NpgsqlDataSource ForSessions(string connectionString)
    {
        var settings = SettingsOf(connectionString);
        settings.MaxPoolSize = SessionConnections;
        settings.NoResetOnClose = false;
        return NpgsqlDataSource.Create(settings);
    }

    private static NpgsqlConnectionStringBuilder SettingsOf(string connectionString)
    {
        // Resetting a connection costs seven statements, and only a session leaves anything to reset.
        var settings = new NpgsqlConnectionStringBuilder(connectionString)
        {
            GssEncryptionMode = GssEncryptionMode.Disable,
            NoResetOnClose = true,
        };
        if (!Sets(connectionString, "Timeout"))
        {
            settings.Timeout = ConnectTimeoutSeconds;
        }

        // The same few short statements run all day, and planning them costs more than running them.
        if (!Sets(connectionString, "Prepare"))
        {
            settings.MaxAutoPrepare = PreparedStatements;
        }

        return settings;
    }

    private static bool Sets(string connectionString, string word) =>
        connectionString.Contains(word, StringComparison.OrdinalIgnoreCase);
}
