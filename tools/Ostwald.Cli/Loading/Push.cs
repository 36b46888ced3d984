using System.CommandLine;
using Ostwald.Cli.Commands;
using Ostwald.Cli.Folders;
using Ostwald.Cli.Server;
using Ostwald.Cli.Showing;
using Ostwald.Contracts.Refusals;
using Ostwald.Tables.Files;

namespace Ostwald.Cli.Loading;

internal static class Push
{
    private static readonly Argument<string> FolderArgument = new("FOLDER")
    {
        Description = "A plant folder, whose readings/ is followed; or with --plant, the logger's own folder.",
    };

    private static readonly Option<bool> WatchOption = new("--watch")
    {
        Description = "Keep following the files until interrupted.",
    };

    private static readonly Option<string?> PlantOption = new("--plant")
    {
        Description = "The plant's id.",
        HelpName = "ID",
    };

    private static readonly Option<string?> StateOption = new("--state")
    {
        Description = "Where to note how far each file is sent. The default is .ostwald-push.json in FOLDER.",
        HelpName = "F",
    };

    private static readonly Option<double> EveryOption = new("--every")
    {
        Description = "Seconds between looks.",
        DefaultValueFactory = _ => 2,
    };

    public static Command Command()
    {
        var verb = new Verb(
            "push",
            "Send a logger's growing files as live readings, and resume after an outage without loss or repeats.",
            "push --watch my-plant",
            "push --watch /var/logger --plant my-plant"
        )
        {
            FolderArgument,
            WatchOption,
            PlantOption,
            StateOption,
            EveryOption,
        };
        return verb.PrintsAsync(RunAsync, pushed => Show.Line($"Sent {pushed.Readings:N0} readings."));
    }

    private static async Task<Pushed> RunAsync(ParseResult parsed)
    {
        var folder = parsed.GetRequiredValue(FolderArgument);
        var namedPlant = parsed.GetValue(PlantOption);
        var everySeconds = parsed.GetValue(EveryOption);
        var watch = parsed.GetValue(WatchOption);
        var readings = namedPlant is null ? Path.Combine(folder, "readings") : folder;
        BadInputException.Unless(Directory.Exists(readings), "", $"There is no folder {Quoted.Text(readings)}.");
        BadInputException.Unless(everySeconds is >= 0.1 and <= 3600, "--every", "Look every 0.1 to 3600 seconds.");

        using var gateway = new Gateway();
        var plant = namedPlant ?? PlantFolder.ReadPlant(Path.Combine(folder, "plant.json")).Id;
        var stateFile = parsed.GetValue(StateOption) ?? Path.Combine(folder, ".ostwald-push.json");
        var follower = new FileFollower(gateway, plant, stateFile);
        var problems = new HashSet<string>();
        using var timer = new PeriodicTimer(TimeSpan.FromSeconds(everySeconds));
        do
        {
            await SendFilesAsync(follower, readings, watch, problems);
        } while (watch && await timer.WaitForNextTickAsync());

        if (problems.Count > 0)
        {
            throw new BadInputException(string.Join(" ", problems));
        }

        return new Pushed(follower.SentReadings);
    }

    // One bad file holds up no other, and an outage does not end a watch. A watch tries the file again at its next
    // look, and prints each problem only once.
    private static async Task SendFilesAsync(FileFollower follower, string folder, bool watch, HashSet<string> problems)
    {
        var files = Directory
            .EnumerateFiles(folder, "*", SearchOption.AllDirectories)
            .Where(file => !InputFile.IsClutter(file) && Path.GetExtension(file) != ".json")
            .Order(StringComparer.Ordinal);
        foreach (var file in files)
        {
            try
            {
                await follower.SendAsync(file);
            }
            catch (Exception fault) when (fault is BadInputException || (watch && IsOutage(fault)))
            {
                var isNew = problems.Add(fault.Message);
                if (watch && isNew)
                {
                    await Console.Error.WriteAsync($"ostwald: {Quoted.Printable(fault.Message)}\n");
                }
            }
        }
    }

    private static bool IsOutage(Exception fault) => fault is IOException or UnreachableException;

    private sealed record Pushed(long Readings);
}
