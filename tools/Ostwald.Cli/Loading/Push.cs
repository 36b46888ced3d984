using System.CommandLine;
using Ostwald.Cli.Folders;
using Ostwald.Cli.Server;
using Ostwald.Cli.Showing;
using Ostwald.Contracts.Refusals;
using Ostwald.Tables.Files;

namespace Ostwald.Cli.Loading;

internal static class Push
{
    public static Command Command()
    {
        var folder = new Argument<string>("FOLDER")
        {
            Description = "A plant folder, whose readings/ is followed; or with --plant, the logger's own folder.",
        };
        var watch = new Option<bool>("--watch") { Description = "Keep following the files until interrupted." };
        var plant = new Option<string?>("--plant") { Description = "The plant's id.", HelpName = "ID" };
        var state = new Option<string?>("--state")
        {
            Description = "Where to note how far each file is sent. The default is .ostwald-push.json in FOLDER.",
            HelpName = "F",
        };
        var every = new Option<double>("--every")
        {
            Description = "Seconds between looks.",
            DefaultValueFactory = _ => 2,
        };
        return new Verb(
            "push",
            "Send a logger's growing files as live readings, and resume after an outage without loss or repeats.",
            "push --watch my-plant",
            "push --watch /var/logger --plant my-plant"
        )
        {
            folder,
            watch,
            plant,
            state,
            every,
        }.PrintsAsync(
            async parsed =>
            {
                var path = parsed.GetRequiredValue(folder);
                var readings = parsed.GetValue(plant) is null ? Path.Combine(path, "readings") : path;
                BadInputException.Unless(
                    Directory.Exists(readings),
                    "",
                    $"There is no folder {Quoted.Text(readings)}."
                );
                BadInputException.Unless(
                    parsed.GetValue(every) is >= 0.1 and <= 3600,
                    "--every",
                    "Look every 0.1 to 3600 seconds."
                );
                using var gateway = new Gateway();
                var follower = new FileFollower(
                    gateway,
                    parsed.GetValue(plant) ?? PlantFolder.ReadPlant(Path.Combine(path, "plant.json")).Id,
                    parsed.GetValue(state) ?? Path.Combine(path, ".ostwald-push.json")
                );
                using var timer = new PeriodicTimer(TimeSpan.FromSeconds(parsed.GetValue(every)));
                var reported = new HashSet<string>();
                do
                {
                    foreach (
                        var file in Directory
                            .EnumerateFiles(readings, "*", SearchOption.AllDirectories)
                            .Where(file => !InputFile.IsClutter(file) && Path.GetExtension(file) != ".json")
                            .Order(StringComparer.Ordinal)
                    )
                    {
                        try
                        {
                            await follower.SendAsync(file);
                        }
                        catch (Exception fault)
                            when (fault is BadInputException
                                || (parsed.GetValue(watch) && fault is IOException or UnreachableException)
                            )
                        {
                            // One bad file holds up no other, and an outage does not end the watch. It is tried again, and said once.
                            await Console.Error.WriteAsync(
                                reported.Add(fault.Message) && parsed.GetValue(watch)
                                    ? $"ostwald: {Quoted.Printable(fault.Message)}\n"
                                    : ""
                            );
                        }
                    }
                } while (parsed.GetValue(watch) && await timer.WaitForNextTickAsync());
                return reported.Count == 0
                    ? new Pushed(follower.SentReadings)
                    : throw new BadInputException(string.Join(" ", reported));
            },
            pushed => Show.Line($"Sent {pushed.Readings:N0} readings.")
        );
    }

    private sealed record Pushed(long Readings);
}
