using System.Diagnostics;
using Ostwald.ServiceDefaults.Hosting;

namespace Ostwald.ServiceDefaults.Feeds;

/// <summary>
/// The last resort against a library that is stuck: ends the process, so that its supervisor starts another. That also
/// frees the publisher's lead for another replica.
/// </summary>
internal sealed class ProcessRestart(IHostApplicationLifetime lifetime, ILogger<ProcessRestart> logger)
{
    private const int ExitCode = 1;

    // The host allows 30 seconds for an orderly stop.
    private static readonly TimeSpan KillAfter = TimeSpan.FromSeconds(40);

    public void Begin(string cause)
    {
        logger.Ending(cause);
        Environment.ExitCode = ExitCode;

        // What is stuck may hold up the orderly stop too.
        lifetime.ApplicationStopping.Register(() => _ = KillLaterAsync());
        lifetime.StopApplication();
    }

    private static async Task KillLaterAsync()
    {
        await Task.Delay(KillAfter);
        Process.GetCurrentProcess().Kill();
    }
}
