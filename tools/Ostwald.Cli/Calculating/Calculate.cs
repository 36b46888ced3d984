using System.CommandLine;
using System.Text;
using Ostwald.Cli.Commands;
using Ostwald.Cli.Folders;
using Ostwald.Cli.Showing;
using Ostwald.Contracts.Json;
using Ostwald.Contracts.Refusals;
using Ostwald.Contracts.Results;
using Ostwald.Crediting;
using Ostwald.Crediting.Results;
using Ostwald.Reports;
using Ostwald.Reports.Documents;
using Ostwald.Reports.Monitoring;
using Ostwald.Reports.Workbook;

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
        var wantsWorkbook = parsed.GetValue(Common.Workbook) is not null;
        BadInputException.Unless(
            parsed.GetValue(CampaignOption) is null || wantsReport,
            "--campaign",
            "It chooses the report's campaign, so it needs --report."
        );

        var inputs = await PlantFolder.ReadAsync(parsed.GetRequiredValue(Common.Folder));
        if (parsed.GetValue(Verb.Json))
        {
            // Preparing the serialiser takes nearly as long as the calculation, which leaves a core free for it.
            _ = Task.Run(() => OstwaldJson.Options.GetTypeInfo(typeof(PlantResult)));
        }

        if (wantsReport || wantsWorkbook)
        {
            return await CalculateAndWriteAsync(inputs, parsed);
        }

        return inputs.Calculate(parsed.GetValue(Common.Methodology)).Result();
    }

    // A method of its own, so that a plain calculation loads none of the reports' libraries.
    private static async Task<PlantResult> CalculateAndWriteAsync(PlantInputs inputs, ParseResult parsed)
    {
        var hashes = HashesOf(parsed.GetRequiredValue(Common.Folder));
        var evidence = new PlantEvidence(inputs, hashes, parsed.GetValue(Common.Methodology));
        if (parsed.GetValue(Common.Report) is { } reportFile)
        {
            var document = MonitoringReport.Of(evidence, parsed.GetValue(CampaignOption));
            await LocalFiles.WriteAsync(reportFile, async target =>
            {
                var bytes = LocalFiles.IsPdf(reportFile) ? Pdf.Of(document) : Encoding.UTF8.GetBytes(Html.Of(document));
                await target.WriteAsync(bytes);
            });
        }

        if (parsed.GetValue(Common.Workbook) is { } workbookFile)
        {
            await LocalFiles.WriteAsync(workbookFile, target => PlantWorkbook.WriteAsync(evidence, target));
        }

        return evidence.Result;
    }

    private static List<InputHash> HashesOf(string path)
    {
        var folder = new PlantFolder(path);
        string?[] files = [folder.SettingsFile, folder.QualityFile, folder.ProductionFile, .. folder.ReadingFiles];
        var hashes = new List<InputHash>();
        foreach (var file in files.OfType<string>())
        {
            var name = Path.GetRelativePath(path, file).Replace('\\', '/');
            hashes.Add(new InputHash(name, LocalFiles.Sha256Of(file)));
        }

        return hashes;
    }
}
