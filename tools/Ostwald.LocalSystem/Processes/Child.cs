using System.Diagnostics;
using System.Runtime.InteropServices;

namespace Ostwald.LocalSystem.Processes;

public enum Signal
{
    None = 0,
    Interrupt = 2,
    Kill = 9,
    Terminate = 15,
}

/// <summary>A long-running process, with its id in <c>pids/</c> and its output in <c>logs/</c>.</summary>
public sealed class Child(
    string folder,
    string name,
    string[] command,
    IReadOnlyDictionary<string, string?> environment,
    Func<CancellationToken, Task<bool>> isReady,
    Signal stopSignal = Signal.Terminate
)
{
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(20);

    private Process? process;

    public string Name => name;

    public string LogFile => Path.Combine(folder, "logs", $"{name}.log");

    public bool IsRunning => process is { HasExited: false };

    public int ProcessId => process?.Id ?? 0;

    private string PidFile => Path.Combine(folder, "pids", name);

    /// <summary>Stops what a run that was killed left behind. An id that has since gone to another process is told by its start time, and left alone.</summary>
    public static async Task StopLeftoversAsync(string folder)
    {
        var files = Directory.GetFiles(Path.Combine(folder, "pids"));
        foreach (
            var stage in files
                .GroupBy(file => Path.GetFileName(file) is "postgres" or "rabbitmq" or "epmd")
                .OrderBy(stage => stage.Key)
        )
        {
            await Task.WhenAll(
                stage.Select(async file =>
                {
                    if (
                        int.TryParse(await File.ReadAllTextAsync(file), out var id)
                        && StartOf(id) is { } started
                        && (started - File.GetLastWriteTimeUtc(file)).Duration() < TimeSpan.FromSeconds(3)
                    )
                    {
                        await EndAsync(
                            id,
                            Path.GetFileName(file) == "postgres" ? Signal.Interrupt : Signal.Terminate,
                            () => StartOf(id) is null
                        );
                    }

                    File.Delete(file);
                })
            );
        }
    }

    public void Start()
    {
        // The one before is left to the collector, since another thread may be asking whether it runs.
        var start = Programs.StartInfo(
            ["sh", "-c", "log=$1; shift; exec \"$@\" >>\"$log\" 2>&1 </dev/null", "sh", LogFile, .. command],
            environment
        );
        start.WorkingDirectory = "/";
        process = Process.Start(start)!;
        File.WriteAllText(PidFile, $"{process.Id}\n");
    }

    /// <summary>Starts it if it is not running. A server that was killed may refuse at first, while what it left behind is still ending.</summary>
    public Task EnsureReadyAsync(CancellationToken cancel)
    {
        var (starts, lastStart) = (0, 0L);
        return Programs.UntilAsync(
            async () =>
            {
                if (!IsRunning && Stopwatch.GetElapsedTime(lastStart) > TimeSpan.FromSeconds(1))
                {
                    lastStart =
                        ++starts <= 5
                            ? Stopwatch.GetTimestamp()
                            : throw new StartException($"{name} will not start. {Tail()}");
                    Start();
                }

                return IsRunning && await isReady(cancel);
            },
            () => $"{name}. {Tail()}",
            cancel
        );
    }

    public Task StopAsync() => StopAsync(stopSignal);

    public async Task StopAsync(Signal signal)
    {
        if (process is { HasExited: false } running)
        {
            await EndAsync(running.Id, signal, () => running.HasExited);
        }

        File.Delete(PidFile);
    }

    private static async Task EndAsync(int id, Signal signal, Func<bool> hasEnded)
    {
        Kill(id, (int)signal);
        for (
            var started = Stopwatch.GetTimestamp();
            !hasEnded() && Stopwatch.GetElapsedTime(started) < 2 * Grace;
            await Task.Delay(20)
        )
        {
            Kill(id, (int)(Stopwatch.GetElapsedTime(started) > Grace ? Signal.Kill : Signal.None));
        }
    }

    // Null for a process that has ended, even if nothing has collected it yet.
    private static DateTime? StartOf(int id)
    {
        try
        {
            using var found = Process.GetProcessById(id);
            return
                File.Exists($"/proc/{id}/stat")
                && File.ReadAllText($"/proc/{id}/stat").Contains(") Z ", StringComparison.Ordinal)
                ? null
                : found.StartTime.ToUniversalTime();
        }
        catch (Exception fault)
            when (fault
                    is ArgumentException
                        or InvalidOperationException
                        or IOException
                        or System.ComponentModel.Win32Exception
            )
        {
            return null;
        }
    }

    private static void Kill(int id, int signal) => _ = SendSignal(id, signal);

    [DllImport("libc", EntryPoint = "kill")]
    private static extern int SendSignal(int id, int signal);

    private string Tail() =>
        $"The end of {LogFile}:\n{string.Join('\n', File.Exists(LogFile) ? File.ReadLines(LogFile).TakeLast(8) : [])}";
}
