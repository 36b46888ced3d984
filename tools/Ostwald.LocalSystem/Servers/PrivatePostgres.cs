using Npgsql;
using Ostwald.LocalSystem.Processes;

namespace Ostwald.LocalSystem.Servers;

/// <summary>A PostgreSQL cluster of our own in the data folder, on loopback, with passwords and no Unix socket.</summary>
public sealed record PrivatePostgres(Child Server, string Superuser)
{
    private const string DebianFolder = "/usr/lib/postgresql";
    private const string Nobody = "65534";

    /// <summary>Of the version that made the cluster, if there is one, and else the newest.</summary>
    public static string Tool(string name, string? version = null) =>
        Programs.Find(
            name,
            Directory.Exists(DebianFolder)
                ? Directory
                    .GetDirectories(DebianFolder)
                    .OrderByDescending(path => Path.GetFileName(path) == version)
                    .ThenByDescending(path => path, StringComparer.Ordinal)
                    .Select(path => Path.Combine(path, "bin"))
                : []
        );

    /// <summary>Runs one of PostgreSQL's client programs. The password stays off the command line.</summary>
    public static Task<string> RunAsync(
        string tool,
        string connectionString,
        string[] arguments,
        CancellationToken cancel
    )
    {
        var to = new NpgsqlConnectionStringBuilder(connectionString);
        return Programs.RunAsync(
            [Tool(tool), "-d", $"host={to.Host} port={to.Port} user={to.Username} dbname={to.Database}", .. arguments],
            new Dictionary<string, string?> { ["PGPASSWORD"] = to.Password },
            cancel
        );
    }

    public static async Task<PrivatePostgres> PrepareAsync(string folder, string password, CancellationToken cancel)
    {
        var home = Directory
            .CreateDirectory(
                Path.Combine(folder, "postgres"),
                UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute
            )
            .FullName;
        var (data, asOwner, port) = (Path.Combine(home, "data"), await AsOwnerAsync(home, cancel), Ports.Next());
        if (!Directory.Exists(data))
        {
            await InitialiseAsync(home, data, asOwner, password, cancel);
        }

        var superuser = new NpgsqlConnectionStringBuilder
        {
            Host = "127.0.0.1",
            Port = port,
            Username = "postgres",
            Password = password,
            Database = "postgres",
            Pooling = false,
            GssEncryptionMode = GssEncryptionMode.Disable,
        }.ConnectionString;
        string[] settings =
        [
            "listen_addresses=127.0.0.1",
            $"port={port}",
            "unix_socket_directories=",
            "max_connections=400",
            "shared_buffers=256MB",
            "max_wal_size=2GB",
            "jit=off",
        ];
        var version = (await File.ReadAllTextAsync(Path.Combine(data, "PG_VERSION"), cancel)).Trim();

        // This folder is locked and its leftovers are stopped, so a lock file can only be stale. PostgreSQL would take an uncollected process for a live one.
        File.Delete(Path.Combine(data, "postmaster.pid"));
        string[] command =
        [
            .. asOwner,
            Tool("postgres", version),
            "-D",
            data,
            .. settings.SelectMany(setting => new[] { "-c", setting }),
        ];
        return new PrivatePostgres(
            new Child(
                folder,
                "postgres",
                command,
                new Dictionary<string, string?> { ["LC_ALL"] = "C" },
                token => AcceptsAsync(superuser, token),
                Signal.Interrupt
            ),
            superuser
        );
    }

    // Made under another name, so that a kill halfway leaves nothing that looks like a cluster.
    private static async Task InitialiseAsync(
        string home,
        string data,
        string[] asOwner,
        string password,
        CancellationToken cancel
    )
    {
        var (fresh, passwordFile) = ($"{data}.new", Path.Combine(home, "password"));
        if (Directory.Exists(fresh))
        {
            Directory.Delete(fresh, recursive: true);
        }

        await File.WriteAllTextAsync(passwordFile, password, cancel);
        File.SetUnixFileMode(passwordFile, UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.OtherRead);
        await Programs.RunAsync(
            [
                .. asOwner,
                Tool("initdb"),
                "-D",
                fresh,
                "-U",
                "postgres",
                "--auth=scram-sha-256",
                $"--pwfile={passwordFile}",
                "-E",
                "UTF8",
                "--locale=C",
            ],
            null,
            cancel
        );
        File.Delete(passwordFile);
        Directory.Move(fresh, data);
    }

    // PostgreSQL refuses to run as root. A folder under /root is closed to everyone else, so there it also gets the right to pass through.
    private static async Task<string[]> AsOwnerAsync(string home, CancellationToken cancel)
    {
        if (!Environment.IsPrivilegedProcess)
        {
            return [];
        }

        var user = await Programs.TryAsync(["id", "-u", "postgres"], null, cancel) is { ExitCode: 0 } known
            ? known.Output.Trim()
            : Nobody;
        await Programs.RunAsync(["chown", "-R", user, home], null, cancel);
        string[] plain = ["setpriv", $"--reuid={user}", $"--regid={Nobody}", "--clear-groups"];
        string[] With(string capability) => [.. plain, $"--inh-caps=+{capability}", $"--ambient-caps=+{capability}"];
        foreach (var prefix in new[] { plain, With("dac_read_search"), With("dac_override") })
        {
            if ((await Programs.TryAsync([.. prefix, "ls", home], null, cancel)).ExitCode == 0)
            {
                return prefix;
            }
        }

        throw new StartException(
            $"PostgreSQL cannot run as root, and no other user can reach {home}. Choose another --data folder."
        );
    }

    private static async Task<bool> AcceptsAsync(string superuser, CancellationToken cancel)
    {
        try
        {
            await using var connection = new NpgsqlConnection(superuser);
            await connection.OpenAsync(cancel);
            return true;
        }
        catch (NpgsqlException)
        {
            return false;
        }
    }
}
