using System.Runtime;
using Ostwald.Cli.Folders;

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
        if (command is not ("calculate" or "compare" or "explain" or "annual" or "period" or "load"))
        {
            return;
        }

        UserCache.Use(folder =>
        {
            ProfileOptimization.SetProfileRoot(folder);
            ProfileOptimization.StartProfile($"{command}.jit");
        });
    }
}
