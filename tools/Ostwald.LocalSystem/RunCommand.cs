using System.Net.Http.Json;
using System.Runtime.InteropServices;
using System.Text.Json.Nodes;
using Ostwald.LocalSystem.Processes;
using Ostwald.Simulator;

namespace Ostwald.LocalSystem;

/// <summary><c>tools/run</c>: starts the system, loads the demonstration plants, and runs until a signal.</summary>
internal static class RunCommand
{
    public static async Task<int> RunAsync(InstallationOptions options, bool empty, bool check)
    {
        using var stop = new CancellationTokenSource();
        using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop);
        using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop);
        using var hangUp = PosixSignalRegistration.Create(PosixSignal.SIGHUP, Stop);
        try
        {
            await RunSystemAsync(options, empty, check, stop.Token);
            return 0;
        }
        catch (Exception) when (stop.IsCancellationRequested)
        {
            await Console.Error.WriteLineAsync("Stopped.");
            return 0;
        }
        catch (Exception fault)
            when (fault is StartException or UnauthorizedAccessException or IOException or HttpRequestException)
        {
            await Console.Error.WriteLineAsync($"tools/run: {fault.Message}");
            return 1;
        }

        void Stop(PosixSignalContext signal)
        {
            // Keep this process alive until it has stopped its children.
            signal.Cancel = true;
            stop.Cancel();
        }
    }

    private static async Task RunSystemAsync(
        InstallationOptions options,
        bool empty,
        bool check,
        CancellationToken cancel
    )
    {
        Console.WriteLine($"Starting PostgreSQL, RabbitMQ, the five services and the gateway in {options.Folder}");
        await using var system = await Installation.StartAsync(options, cancel);
        if (!empty)
        {
            foreach (var design in PlantDesign.Demonstration)
            {
                await LoadDemonstrationAsync(system, design, cancel);
            }
        }

        system.WriteEnv();
        var signIn = check ? "" : $"/sign-in#key={await CreateOneDayKeyAsync(system, cancel)}";
        var howItEnds = check ? "Stopping, as --check asks." : "Ctrl-C stops everything, and keeps the data.";
        Console.WriteLine(
            $"""

            The console is at {system.Url}/console{signIn}
            The gateway is at {system.Url}
            To use it:  export $(cat {system.Data.Combine(DataFolder.EnvFileName)})
                        tools/ostwald --help
                        curl -H "Authorization: Bearer $OSTWALD_TOKEN" $OSTWALD_URL/api/v1/plants
            {howItEnds}
            """
        );
        if (!check)
        {
            await system.SuperviseAsync(Console.Error.WriteLine, cancel);
        }
    }

    private static async Task LoadDemonstrationAsync(Installation system, PlantDesign design, CancellationToken cancel)
    {
        var folder = Path.Combine(system.Data.Path, "demo", design.Id);
        SyntheticPlant.Write(design, folder);

        // A plant that an earlier run loaded may have been changed on purpose since, so it is only shown.
        var loadedMarker = Path.Combine(folder, ".loaded");
        string[] arguments = File.Exists(loadedMarker) ? ["results", design.Id] : ["load", folder];
        var command = Programs.Dotnet("Ostwald.Cli", arguments);
        await Programs.RunAsync(command, system.ClientEnvironment, cancel, inheritOutput: true);
        await File.WriteAllTextAsync(loadedMarker, "", cancel);
    }

    // A link ends up in a browser's history, so it holds a key that expires, and never the administrator's token.
    private static async Task<string?> CreateOneDayKeyAsync(Installation system, CancellationToken cancel)
    {
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false })
        {
            DefaultRequestHeaders = { Authorization = new("Bearer", system.Token) },
        };
        var request = new
        {
            subject = "administrator",
            role = "administrator",
            plants = new[] { "*" },
            days = 1,
        };
        using var response = await http.PostAsJsonAsync($"{system.Url}/api/v1/keys", request, cancel);
        response.EnsureSuccessStatusCode();
        var key = await response.Content.ReadFromJsonAsync<JsonNode>(cancel);
        return (string?)key!["token"];
    }
}
