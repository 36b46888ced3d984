using System.ComponentModel;
using System.Diagnostics;

namespace Ostwald.LocalSystem.Processes;

/// <summary>The processes that a killed run left behind, known by their files in <c>pids/</c>.</summary>
public static class Leftovers
{
    private static readonly TimeSpan StartTimeTolerance = TimeSpan.FromSeconds(3);

    /// <summary>Stops the programs first, and then the servers that they use.</summary>
    public static async Task StopAsync(string folder)
    {
        var pidFiles = Directory.GetFiles(Path.Combine(folder, "pids"));
        await Task.WhenAll(pidFiles.Where(file => !IsServer(file)).Select(StopOneAsync));
        await Task.WhenAll(pidFiles.Where(IsServer).Select(StopOneAsync));
    }

    private static bool IsServer(string pidFile) => Path.GetFileName(pidFile) is "postgres" or "rabbitmq" or "epmd";

    private static async Task StopOneAsync(string pidFile)
    {
        var text = await File.ReadAllTextAsync(pidFile);
        if (int.TryParse(text, out var id) && IsStillOurs(id, pidFile))
        {
            var signal = Path.GetFileName(pidFile) == "postgres" ? Signal.Interrupt : Signal.Terminate;
            await Signals.EndProcessAsync(id, signal, hasEnded: () => StartTimeOf(id) is null);
        }

        File.Delete(pidFile);
    }

    // The id may since have gone to another process, which must be left alone. Ours started when its file was written.
    private static bool IsStillOurs(int id, string pidFile) =>
        StartTimeOf(id) is { } started && (started - File.GetLastWriteTimeUtc(pidFile)).Duration() < StartTimeTolerance;

    /// <summary>Null for a process that has ended, even if it is still a zombie.</summary>
    private static DateTime? StartTimeOf(int id)
    {
        try
        {
            using var process = Process.GetProcessById(id);
            return IsZombie(id) ? null : process.StartTime.ToUniversalTime();
        }
        catch (Exception fault)
            when (fault is ArgumentException or InvalidOperationException or IOException or Win32Exception)
        {
            return null;
        }
    }

    // The state follows the program's name, which is in brackets.
    private static bool IsZombie(int id)
    {
        var statFile = $"/proc/{id}/stat";
        return File.Exists(statFile) && File.ReadAllText(statFile).Contains(") Z ", StringComparison.Ordinal);
    }
}
