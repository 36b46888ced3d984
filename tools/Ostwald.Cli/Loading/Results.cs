using System.CommandLine;
using Ostwald.Cli.Commands;
using Ostwald.Cli.Server;
using Ostwald.Cli.Showing;
using Ostwald.Contracts.Results;

namespace Ostwald.Cli.Loading;

internal static class Results
{
    private const int MaxAttempts = 10;
    private const int WaitSeconds = 30;

    public static Command Command()
    {
        var verb = new Verb(
            "results",
            "Print a plant's current result from the system, with the inputs that it pins.",
            "results my-plant"
        )
        {
            Common.Plant,
            Common.Methodology,
        };
        return verb.PrintsAsync(RunAsync, result => ResultView.Print(result, withNotes: true));
    }

    /// <summary>The route of a plant's recorded result. It waits a while for one that is behind.</summary>
    public static string PathOf(string plant) => Gateway.Path($"plants/{plant}/results", ("wait", WaitSeconds));

    /// <summary>Waits until the result takes in everything that has been stored.</summary>
    public static async Task<PlantResult> CurrentAsync(Gateway gateway, string plant, string? methodology)
    {
        var path = methodology is null
            ? PathOf(plant)
            : Gateway.Path($"plants/{plant}/calculation", ("methodology", methodology));
        for (var attempt = 0; attempt < MaxAttempts; attempt++)
        {
            var result = await gateway.GetAsync<PlantResult>(path);
            if (result is { Behind: not true })
            {
                return result;
            }

            await Task.Delay(TimeSpan.FromSeconds(attempt));
        }

        throw new UnreachableException(
            $"Everything sent is stored, but the result of {plant} is still behind. "
                + $"Is a service down? Try 'ostwald results {plant}' later."
        );
    }

    private static async Task<PlantResult> RunAsync(ParseResult parsed)
    {
        using var gateway = new Gateway();
        return await CurrentAsync(gateway, parsed.GetRequiredValue(Common.Plant), parsed.GetValue(Common.Methodology));
    }
}
