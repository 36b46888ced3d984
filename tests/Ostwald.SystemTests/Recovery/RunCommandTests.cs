using System.Diagnostics;
using Ostwald.LocalSystem.Processes;

namespace Ostwald.SystemTests.Recovery;

/// <summary>The program behind tools/run, with a system of its own.</summary>
public sealed class RunCommandTests
{
    [Fact]
    public async Task It_finds_its_data_after_a_kill_runs_on_the_bus_alone_and_stops_all_it_started()
    {
        using var data = new Folder();
        using var folder = Folder.Of("plain");
        using var first = await StartAsync(data);
        try
        {
            // With sweeps a day apart, only RabbitMQ can have carried this.
            var before = await Api(data).LoadAsync(folder);
            var left = Pids(data);
            Assert.Equal(9, left.Count);
            var sameFolder = Programs.Dotnet("Ostwald.LocalSystem", "--data", data.Path);
            var refused = await Programs.TryAsync(sameFolder, null, Command.Cancel);
            Assert.Contains("already running", refused.Error, StringComparison.Ordinal);
            first.Kill();
            await first.WaitForExitAsync(Command.Cancel);
            File.Delete(data["env"]);

            using var second = await StartAsync(data);
            try
            {
                Figures.Same(before, await Api(data).ResultAsync(folder.Id));
                left.AddRange(Pids(data));
            }
            finally
            {
                await StopAsync(second);
            }

            Assert.Equal(0, second.ExitCode);
            Assert.DoesNotContain(left, id =>
                File.Exists($"/proc/{id}/stat")
                && !File.ReadAllText($"/proc/{id}/stat").Contains(") Z ", StringComparison.Ordinal)
            );
        }
        finally
        {
            await StopAsync(first);
            await Leftovers.StopAsync(data.Path);
        }
    }

    [Theory]
    [InlineData("Ostwald.Gateway")]
    [InlineData("Ostwald.Reporting")]
    public async Task With_no_authentication_settings_a_program_refuses_to_start(string program)
    {
        var outcome = await Programs.TryAsync(Programs.Dotnet(program), null, Command.Cancel);
        Assert.Equal(2, outcome.ExitCode);
        Assert.Contains("does not run without authentication", outcome.Error, StringComparison.Ordinal);
    }

    private static async Task<Process> StartAsync(Folder data)
    {
        var command = Programs.Dotnet(
            "Ostwald.LocalSystem",
            "--data",
            data.Path,
            "--port",
            $"{Ports.Next()}",
            "--empty"
        );
        var process = Process.Start(
            new ProcessStartInfo(command[0], command[1..])
            {
                RedirectStandardOutput = true,
                Environment = { ["Ostwald__SweepSeconds"] = "86400" },
            }
        )!;
        await Programs.UntilAsync(
            () => Task.FromResult(File.Exists(data["env"]) || process.HasExited),
            () => "the system to start",
            Command.Cancel,
            seconds: 180
        );
        return process;
    }

    private static async Task StopAsync(Process process)
    {
        if (!process.HasExited)
        {
            await Programs.RunAsync(["sh", "-c", $"kill -TERM {process.Id}"], null, CancellationToken.None);
            await process.WaitForExitAsync(CancellationToken.None);
        }
    }

    private static List<string> Pids(Folder data) =>
        [.. Directory.GetFiles(data["pids"]).Select(file => File.ReadAllText(file).Trim())];

    private static Api Api(Folder data)
    {
        var env = File.ReadLines(data["env"])
            .Select(line => line.Split('=', 2))
            .ToDictionary(pair => pair[0], pair => pair[1]);
        return new Api(env["OSTWALD_URL"], env["OSTWALD_TOKEN"]);
    }
}
