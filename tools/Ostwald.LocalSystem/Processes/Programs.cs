using System.Diagnostics;

namespace Ostwald.LocalSystem.Processes;

public sealed class StartException(string cause) : Exception(cause);

public sealed record Outcome(int ExitCode, string Output, string Error);

/// <summary>Finds programs, and runs short ones to their end.</summary>
public static class Programs
{
    public static string[] Dotnet(string project, params string[] arguments)
    {
        var own = new DirectoryInfo(AppContext.BaseDirectory);
        return
        [
            "dotnet",
            Path.Combine(
                own.Parent!.Parent!.FullName,
                project,
                own.Name,
                project == "Ostwald.Cli" ? "ostwald.dll" : $"{project}.dll"
            ),
            .. arguments,
        ];
    }

    /// <summary>In the first of <paramref name="folders"/> that has it, or else on the PATH.</summary>
    public static string Find(string name, params IEnumerable<string> folders) =>
        folders
            .Concat((Environment.GetEnvironmentVariable("PATH") ?? "").Split(':'))
            .Select(folder => Path.Combine(folder, name))
            .FirstOrDefault(File.Exists)
        ?? throw new StartException(
            $"'{name}' is not installed. Install PostgreSQL 15 or later and RabbitMQ 3.10 or later, or use 'docker compose up'."
        );

    public static async Task<Outcome> TryAsync(
        string[] command,
        IReadOnlyDictionary<string, string?>? environment,
        CancellationToken cancel,
        bool inheritOutput = false
    )
    {
        var start = StartInfo(command, environment);
        start.RedirectStandardOutput = start.RedirectStandardError = !inheritOutput;
        using var process = Process.Start(start)!;
        await using var killer = cancel.Register(() => process.Kill(entireProcessTree: true));
        var (output, error) = inheritOutput
            ? (Task.FromResult(""), Task.FromResult(""))
            : (process.StandardOutput.ReadToEndAsync(cancel), process.StandardError.ReadToEndAsync(cancel));
        await process.WaitForExitAsync(cancel);
        return new Outcome(process.ExitCode, await output, await error);
    }

    public static async Task<string> RunAsync(
        string[] command,
        IReadOnlyDictionary<string, string?>? environment,
        CancellationToken cancel,
        bool inheritOutput = false
    ) =>
        await TryAsync(command, environment, cancel, inheritOutput) is var outcome && outcome.ExitCode == 0
            ? outcome.Output
            : throw new StartException(
                $"'{string.Join(' ', command)}' exited with {outcome.ExitCode}. {outcome.Error}{outcome.Output}"
            );

    /// <summary>Polls until <paramref name="holds"/>, or says what never came about.</summary>
    public static async Task UntilAsync(
        Func<Task<bool>> holds,
        Func<string> what,
        CancellationToken cancel,
        int seconds = 120
    )
    {
        for (var started = Stopwatch.GetTimestamp(); !await holds(); await Task.Delay(50, cancel))
        {
            if (Stopwatch.GetElapsedTime(started).TotalSeconds > seconds)
            {
                throw new StartException($"Waited {seconds} s for {what()}");
            }
        }
    }

    internal static ProcessStartInfo StartInfo(string[] command, IReadOnlyDictionary<string, string?>? environment)
    {
        var start = new ProcessStartInfo(command[0], command[1..]);
        foreach (var (name, value) in environment ?? new Dictionary<string, string?>())
        {
            start.Environment[name] = value;
        }

        return start;
    }
}
