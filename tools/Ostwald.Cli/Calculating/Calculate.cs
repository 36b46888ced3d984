using System.CommandLine;
using Ostwald.Cli.Commands;
using Ostwald.Cli.Folders;
using Ostwald.Cli.Showing;
using Ostwald.Contracts.Json;
using Ostwald.Contracts.Refusals;
using Ostwald.Contracts.Results;
using Ostwald.Crediting.Results;

namespace Ostwald.Cli.Calculating;

internal static class Calculate
{
    private static readonly Option<string?> CampaignOption = new("--campaign")
    {
        Description = "Keep the report to this campaign.",
        HelpName = "ID",
    };

    public static Command Command()
    {
        var verb = new Verb(
            "calculate",
            "Calculate a plant folder's emission factors and reductions. Needs no server.",
            "calculate my-plant",
            "calculate my-plant --methodology alberta-2009 --json",
            "calculate my-plant --workbook my-plant.xlsx --report P1.pdf --campaign P1"
        )
        {
            Common.Folder,
            Common.Methodology,
            Common.Notes,
            Common.Workbook,
            Common.Report,
            CampaignOption,
        };
        return verb.PrintsAsync(RunAsync, (result, parsed) => ResultView.Print(result, parsed.GetValue(Common.Notes)));
    }

    private static async Task<PlantResult> RunAsync(ParseResult parsed)
    {
        var wantsReport = parsed.GetValue(Common.Report) is not null;

        BadInputException.Unless(
            parsed.GetValue(CampaignOption) is null || wantsReport,
            "--campaign",
            "It chooses the report's campaign, so it needs --report."
        );

        var folder = parsed.GetRequiredValue(Common.Folder);
        var inputs = await PlantFolder.ReadAsync(folder);
        if (parsed.GetValue(Verb.Json))
        {
            // Preparing the serialiser takes nearly as long as the calculation, which leaves a core free for it.
            _ = Task.Run(() => OstwaldJson.Options.GetTypeInfo(typeof(PlantResult)));
        }

        if (Documents.AreAsked(parsed))
        {
            return await Documents.WriteAsync(inputs, folder, parsed.GetValue(CampaignOption), parsed);
        }

        return inputs.Calculate(parsed.GetValue(Common.Methodology)).Result();
    }
}
