using System.CommandLine;
using System.Net.Http.Json;
using System.Runtime.InteropServices;
using System.Text.Json.Nodes;
using Ostwald.LocalSystem;
using Ostwald.LocalSystem.Processes;
using Ostwald.Simulator;

var data = new Option<string>("--data")
{
    Description = "Where all state is kept.",
    DefaultValueFactory = _ => ".ostwald",
    HelpName = "DIR",
};
var port = new Option<int?>("--port")
{
    Description = "The gateway's port. The default is 8080, or a free one if that is taken.",
    HelpName = "N",
};
var empty = new Option<bool>("--empty") { Description = "Load no demonstration plants." };
var check = new Option<bool>("--check") { Description = "Stop once the results are printed." };
var root = new RootCommand("Starts Ostwald on loopback, with its own PostgreSQL and RabbitMQ.")
{
    data,
    port,
    empty,
    check,
};
root.SetAction(parsed =>
    RunAsync(
        new InstallationOptions(Path.GetFullPath(parsed.GetRequiredValue(data)))
        {
            GatewayPort = parsed.GetValue(port),
            PreferredPort = 8080,
        },
        parsed.GetValue(empty),
        parsed.GetValue(check)
    )
);
var command = root.Parse(args);
var code = await command.InvokeAsync(new InvocationConfiguration { ProcessTerminationTimeout = null });
return command.Errors.Count > 0 ? 2 : code;

static async Task<int> RunAsync(InstallationOptions options, bool empty, bool check)
{
    using var stop = new CancellationTokenSource();
    var signals = new[] { PosixSignal.SIGINT, PosixSignal.SIGTERM, PosixSignal.SIGHUP }
        .Select(signal => PosixSignalRegistration.Create(signal, context =>
            {
                context.Cancel = true;
                stop.Cancel();
            }))
        .ToList();
    try
    {
        Console.WriteLine($"Starting PostgreSQL, RabbitMQ, the five services and the gateway in {options.Folder}");
        await using var system = await Installation.StartAsync(options, stop.Token);
        foreach (var design in empty ? [] : PlantDesign.Demonstration)
        {
            var folder = Path.Combine(options.Folder, "demo", design.Id);
            SyntheticPlant.Write(design, folder);

            // A plant that is there already may have been changed on purpose, and is only shown.
            var isLoaded = File.Exists(Path.Combine(folder, ".loaded"));
            await Programs.RunAsync(
                Programs.Dotnet("Ostwald.Cli", isLoaded ? ["results", design.Id] : ["load", folder]),
                system.ClientEnvironment,
                stop.Token,
                inheritOutput: true
            );
            await File.WriteAllTextAsync(Path.Combine(folder, ".loaded"), "", stop.Token);
        }

        system.WriteEnv();
        Console.WriteLine(
            $"""

            The console is at {system.Url}/console{(
                check ? "" : $"/sign-in#key={await DayKeyAsync(system, stop.Token)}"
            )}
            The gateway is at {system.Url}
            To use it:  export $(cat {Path.Combine(options.Folder, "env")})
                        tools/ostwald --help
                        curl -H "Authorization: Bearer $OSTWALD_TOKEN" $OSTWALD_URL/api/v1/plants
            {(check ? "Stopping, as --check asks." : "Ctrl-C stops everything, and keeps the data.")}
            """
        );
        await (check ? Task.CompletedTask : system.SuperviseAsync(Console.Error.WriteLine, stop.Token));
        return 0;
    }
    catch (Exception fault)
        when (stop.IsCancellationRequested
            || fault is StartException or UnauthorizedAccessException or IOException or HttpRequestException
        )
    {
        await Console.Error.WriteLineAsync(stop.IsCancellationRequested ? "Stopped." : $"tools/run: {fault.Message}");
        return stop.IsCancellationRequested ? 0 : 1;
    }
    finally
    {
        signals.ForEach(registration => registration.Dispose());
    }
}

// A link ends up in a browser's history, so it holds a key that expires, and never the administrator's token.
static async Task<string?> DayKeyAsync(Installation system, CancellationToken cancel)
{
    using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false })
    {
        DefaultRequestHeaders = { Authorization = new("Bearer", system.Token) },
    };
    using var answer = await http.PostAsJsonAsync(
        $"{system.Url}/api/v1/keys",
        new
        {
            subject = "administrator",
            role = "administrator",
            plants = new[] { "*" },
            days = 1,
        },
        cancel
    );
    return (string?)(await answer.EnsureSuccessStatusCode().Content.ReadFromJsonAsync<JsonNode>(cancel))!["token"];
}
