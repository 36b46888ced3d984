using System.Runtime;

namespace Ostwald.Cli;

/// <summary>
/// Has the runtime record which methods a command compiles, so that the next run compiles them ahead on another core.
/// Deleting the recorded profiles is harmless.
/// </summary>
internal static class StartupProfile
{
    public static void Use(string[] args)
    {
        var command = args.FirstOrDefault();
        if (command is not ("calculate" or "compare" or "explain" or "annual" or "load"))
        {
            return;
        }

        var cache = CacheFolder();
        if (!Path.IsPathRooted(cache))
        {
            return;
        }

        try
        {
            var profiles = Directory.CreateDirectory(Path.Combine(cache, "ostwald"));
            ProfileOptimization.SetProfileRoot(profiles.FullName);
            ProfileOptimization.StartProfile($"{command}.jit");
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            // With a read-only home folder the command still works. It only starts more slowly.
        }
    }

    private static string CacheFolder()
    {
        var configured = Environment.GetEnvironmentVariable("XDG_CACHE_HOME");
        if (!string.IsNullOrEmpty(configured))
        {
            return configured;
        }

        return OperatingSystem.IsWindows()
            ? Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData)
            : Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.UserProfile), ".cache");
    }
}
