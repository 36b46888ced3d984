using System.CommandLine;
using Ostwald.CampaignLedger.Rules.Results;
using Ostwald.Cli.Folders;
using Ostwald.Cli.Showing;

namespace Ostwald.Cli.Calculating;

internal static class Calculate
{
    public static Option<bool> Notes() => new("--notes") { Description = "List the findings that are only notes too." };

    public static Command Command()
    {
        var (folder, methodology, notes) = (Verb.Folder(), Verb.Methodology(), Notes());
        var withNotes = false;
        return new Verb("calculate", "Calculate a plant folder's emission factors and reductions. Needs no server.", "calculate my-plant", "calculate my-plant --methodology alberta-2009 --json") { folder, methodology, notes }
            .PrintsAsync(
                async parsed =>
                {
                    withNotes = parsed.GetValue(notes);
                    return (await PlantFolder.ReadAsync(parsed.GetRequiredValue(folder))).Calculate(parsed.GetValue(methodology)).Result();
                },
                result => ResultView.Print(result, withNotes));
    }
}
