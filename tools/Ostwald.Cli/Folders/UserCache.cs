namespace Ostwald.Cli.Folders;

/// <summary>The command's own folder in the user's cache. Deleting it is harmless.</summary>
internal static class UserCache
{
    /// <summary>Does nothing if the folder cannot be used: with a read-only home the command still works.</summary>
    public static void Use(Action<string> use)
    {
        var cache = CacheFolder();
        if (!Path.IsPathRooted(cache))
        {
            return;
        }

        try
        {
            use(Directory.CreateDirectory(Path.Combine(cache, "ostwald")).FullName);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            // Nothing that is kept here is needed.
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
