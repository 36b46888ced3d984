using Ostwald.LocalSystem.Processes;
using Ostwald.LocalSystem.Servers;

namespace Ostwald.LocalSystem;

public sealed record InstallationOptions(string Folder)
{
    public int? GatewayPort { get; init; }

    public int? PreferredPort { get; init; }

    /// <summary>A superuser's connection string and a broker's URL, in place of private servers.</summary>
    public (string Postgres, string Broker)? Servers { get; init; }

    /// <summary>Leaves the six programs to the caller, who can then run several replicas of each.</summary>
    public bool ServersOnly { get; init; }

    /// <summary>Fills the new databases before they are migrated.</summary>
    public Func<Databases, Task>? Restore { get; init; }

    /// <summary>More variables for all six programs.</summary>
    public IReadOnlyDictionary<string, string?> Settings { get; init; } = new Dictionary<string, string?>();
}

public sealed record Endpoints(int Http, int Grpc)
{
    public string HttpUrl => $"http://127.0.0.1:{Http}";

    public string GrpcUrl => $"http://127.0.0.1:{Grpc}";
}

/// <summary>The whole system on loopback, for <c>tools/run</c>, the system tests and the benchmarks alike.</summary>
public sealed class Installation : IAsyncDisposable
{
    public const string Gateway = "Gateway";

    private static readonly HttpClient Probe = new(new SocketsHttpHandler { UseProxy = false })
    {
        Timeout = TimeSpan.FromSeconds(10),
    };

    private readonly InstallationOptions options;
    private readonly List<Child> servers = [];
    private readonly List<Child> programs = [];

    private Installation(InstallationOptions options)
    {
        (this.options, Data) = (options, new DataFolder(options.Folder));
    }

    public static IReadOnlyList<string> Services { get; } =
    ["Acquisition", "Calibration", "OperatingEnvelope", "CampaignLedger", "Reporting"];

    public DataFolder Data { get; }

    public Dictionary<string, Endpoints> Addresses { get; } = [];

    public Databases Databases { get; private set; } = null!;

    public PrivateRabbit? Rabbit { get; private set; }

    public string BrokerUrl => options.Servers?.Broker ?? Rabbit!.Url;

    public Queues Queues => new(BrokerUrl);

    public string Url => Addresses[Gateway].HttpUrl;

    public string Token => Data.SecretOf("administrator");

    public string ServiceToken => Data.SecretOf("services");

    public IReadOnlyList<Child> Children => [.. servers, .. programs];

    public Dictionary<string, string?> ClientEnvironment =>
        new()
        {
            ["OSTWALD_URL"] = Url,
            ["OSTWALD_TOKEN"] = Token,
            ["OSTWALD_GRPC_URL"] = Addresses[Gateway].GrpcUrl,
        };

    public Child this[string name] =>
        Children.Single(child => child.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    public static async Task<Installation> StartAsync(InstallationOptions options, CancellationToken cancel)
    {
        var system = new Installation(options);
        try
        {
            await system.StartAsync(cancel);
            return system;
        }
        catch
        {
            await system.DisposeAsync();
            throw;
        }
    }

    public void WriteEnv() =>
        Data.WritePrivate(
            "env",
            string.Concat(ClientEnvironment.Select(variable => $"{variable.Key}={variable.Value}\n"))
        );

    /// <summary>Starts again whatever ends, as an orchestrator would, until cancelled.</summary>
    public async Task SuperviseAsync(Action<string> report, CancellationToken cancel)
    {
        using var timer = new PeriodicTimer(TimeSpan.FromSeconds(2));
        while (await timer.WaitForNextTickAsync(cancel))
        {
            foreach (var child in Children.Where(child => !child.IsRunning))
            {
                report($"{child.Name} has stopped, and is started again. Its log is {child.LogFile}");
                child.Start();
            }
        }
    }

    /// <summary>One replica of a program, not started yet.</summary>
    public Child Program(string program, string name, Endpoints own, Dictionary<string, string?> settings) =>
        new(
            Data.Path,
            name,
            Programs.Dotnet($"Ostwald.{program}"),
            settings.UnionBy(EnvironmentOf(program, own), variable => variable.Key).ToDictionary(),
            token => IsReadyAsync($"{own.HttpUrl}/health/ready", token)
        );

    private Dictionary<string, string?> EnvironmentOf(string program, Endpoints own)
    {
        var environment = new Dictionary<string, string?>
        {
            ["ASPNETCORE_URLS"] = null,
            ["ASPNETCORE_HTTP_PORTS"] = null,
            ["Kestrel__Endpoints__Http__Url"] = own.HttpUrl,
            ["Kestrel__Endpoints__Http__Protocols"] = "Http1",
            ["Kestrel__Endpoints__Grpc__Url"] = own.GrpcUrl,
            ["Kestrel__Endpoints__Grpc__Protocols"] = "Http2",
            ["Ostwald__Access__AdministratorToken"] = Token,
            ["Ostwald__Access__ServiceToken"] = ServiceToken,
            ["Ostwald__SigningKeyFile"] = program == "CampaignLedger" ? Data.SigningKeyFile : null,
            ["ConnectionStrings__Database"] = program == Gateway ? null : Databases.ForService(program),
            ["ConnectionStrings__Broker"] = program == Gateway ? null : BrokerUrl,
        };
        foreach (var (name, address) in Addresses)
        {
            (environment[$"Ostwald__Services__{name}__Http"], environment[$"Ostwald__Services__{name}__Grpc"]) = (
                address.HttpUrl,
                address.GrpcUrl
            );
        }

        return options.Settings.UnionBy(environment, variable => variable.Key).ToDictionary();
    }

    public async ValueTask DisposeAsync()
    {
        await Task.WhenAll(programs.Select(child => child.StopAsync()));
        await Task.WhenAll(servers.Where(child => child != Rabbit?.PortMapper).Select(child => child.StopAsync()));
        await (Rabbit?.PortMapper.StopAsync() ?? Task.CompletedTask);
        Data.Dispose();
    }

    public static async Task<bool> IsReadyAsync(string url, CancellationToken cancel)
    {
        try
        {
            using var response = await Probe.GetAsync(url, cancel);
            return response.IsSuccessStatusCode;
        }
        catch (Exception fault)
            when (fault is HttpRequestException or TaskCanceledException && !cancel.IsCancellationRequested)
        {
            return false;
        }
    }

    private async Task StartAsync(CancellationToken cancel)
    {
        await Child.StopLeftoversAsync(Data.Path);
        var port = options.GatewayPort
            ?? (options.PreferredPort is { } preferred && Ports.IsFree(preferred) ? preferred : Ports.Next());
        Addresses[Gateway] =
            port > 0 && Ports.IsFree(port)
                ? new Endpoints(port, Ports.Next())
                : throw new StartException($"Port {port} is taken, or is no port. Choose another with --port.");
        Services.ToList().ForEach(service => Addresses[service] = new Endpoints(Ports.Next(), Ports.Next()));

        Databases = new Databases(options.Servers?.Postgres ?? await StartServersAsync(cancel), Data.SecretOf);
        await Databases.CreateAsync(Services, cancel);
        await (options.Restore?.Invoke(Databases) ?? Task.CompletedTask);
        await Task.WhenAll(
            Services
                .Where(Databases.HasOwner)
                .Select(service =>
                    Programs.RunAsync(
                        Programs.Dotnet($"Ostwald.{service}", "--migrate"),
                        new Dictionary<string, string?>
                        {
                            ["ConnectionStrings__Owner"] = Databases.ForOwner(service),
                            ["ConnectionStrings__Database"] = Databases.ForService(service),
                        },
                        cancel
                    )
                )
        );
        await (Rabbit?.Server.EnsureReadyAsync(cancel) ?? Task.CompletedTask);

        programs.AddRange(
            Addresses
                .Where(_ => !options.ServersOnly)
                .Select(program => Program(program.Key, program.Key.ToLowerInvariant(), program.Value, []))
        );
        await Task.WhenAll(programs.Select(child => child.EnsureReadyAsync(cancel)));
    }

    // The broker is slow to start, so it does so while the databases are made.
    private async Task<string> StartServersAsync(CancellationToken cancel)
    {
        Rabbit = PrivateRabbit.Prepare(Data.Path, Data.SecretOf("broker"));
        servers.AddRange([Rabbit.PortMapper, Rabbit.Server]);
        await Rabbit.PortMapper.EnsureReadyAsync(cancel);
        Rabbit.Server.Start();
        var postgres = await PrivatePostgres.PrepareAsync(Data.Path, Data.SecretOf("postgres"), cancel);
        servers.Add(postgres.Server);
        await postgres.Server.EnsureReadyAsync(cancel);
        return postgres.Superuser;
    }
}
