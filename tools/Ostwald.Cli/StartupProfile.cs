using System.Runtime;

namespace Ostwald.Cli;

/// <summary>Has the runtime note what a command compiles, and compile it on another core the next time. Deleting the notes is harmless.</summary>
internal static class StartupProfile
{
    public static void Use(string[] args)
    {
        var cache =
            Environment.GetEnvironmentVariable("XDG_CACHE_HOME") is { Length: > 0 } stated ? stated
            : OperatingSystem.IsWindows() ? Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData)
            : Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.UserProfile), ".cache");
        if (
            args is not [("calculate" or "compare" or "explain" or "annual" or "load") and var command, ..]
            || !Path.IsPathRooted(cache)
        )
        {
            return;
        }

        try
        {
            ProfileOptimization.SetProfileRoot(Directory.CreateDirectory(Path.Combine(cache, "ostwald")).FullName);
            ProfileOptimization.StartProfile($"{command}.jit");
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            // A read-only home only costs the speed.
        }
    }
}
