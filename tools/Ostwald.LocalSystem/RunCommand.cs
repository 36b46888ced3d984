using System.Runtime.InteropServices;
using Ostwald.Contracts.Access;
using Ostwald.LocalSystem.Processes;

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
        using var demonstration = new Demonstration(system);
        if (!empty)
        {
            await demonstration.LoadAsync(cancel);
        }

        system.WriteEnv();
        var links = check ? $"The console is at {system.Url}/console" : await SignInLinksAsync(demonstration, cancel);
        var howItEnds = check ? "Stopping, as --check asks." : "Ctrl-C stops everything, and keeps the data.";
        Console.WriteLine(
            $"""

            {links}
            The gateway is at {system.Url}
            To use it:  export $(cat {system.Data.Combine(DataFolder.EnvFileName)})
                        tools/ostwald --help
                        curl -H "Authorization: Bearer $OSTWALD_TOKEN" $OSTWALD_URL/api/v1/plants
            {howItEnds}
            """
        );
        if (!check)
        {
            var feeding = empty ? Task.Delay(Timeout.Infinite, cancel) : demonstration.FeedAsync(cancel);
            await await Task.WhenAny(system.SuperviseAsync(Console.Error.WriteLine, cancel), feeding);
        }
    }

    private static async Task<string> SignInLinksAsync(Demonstration demonstration, CancellationToken cancel) =>
        $"""
            The console is at {await demonstration.SignInLinkAsync(Role.Administrator, cancel)}
            As a verifier:    {await demonstration.SignInLinkAsync(Role.Verifier, cancel)}
            """;
}
