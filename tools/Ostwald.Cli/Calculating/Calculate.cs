using System.CommandLine;
using System.Security.Cryptography;
using Ostwald.Calculation;
using Ostwald.CampaignLedger.Rules.Results;
using Ostwald.Cli.Folders;
using Ostwald.Cli.Showing;
using Ostwald.Contracts.Results;
using Ostwald.Reports;
using Ostwald.Reports.Workbook;

namespace Ostwald.Cli.Calculating;

internal static class Calculate
{
    public static Option<bool> Notes() => new("--notes") { Description = "List the findings that are only notes too." };

    public static Option<string?> Workbook() => new("--workbook") { Description = "Write the plant's calculation as a workbook of live formulas.", HelpName = "F.xlsx" };

    public static Command Command()
    {
        var (folder, methodology, notes, workbook) = (Verb.Folder(), Verb.Methodology(), Notes(), Workbook());
        var withNotes = false;
        return new Verb("calculate", "Calculate a plant folder's emission factors and reductions. Needs no server.", "calculate my-plant", "calculate my-plant --methodology alberta-2009 --json") { folder, methodology, notes, workbook }
            .PrintsAsync(
                async parsed =>
                {
                    withNotes = parsed.GetValue(notes);
                    var inputs = await PlantFolder.ReadAsync(parsed.GetRequiredValue(folder));
                    return parsed.GetValue(workbook) is null
                        ? inputs.Calculate(parsed.GetValue(methodology)).Result()
                        : await WriteAsync(inputs, parsed.GetRequiredValue(folder), parsed.GetValue(methodology), parsed.GetValue(workbook));
                },
                result => ResultView.Print(result, withNotes));
    }

    // Apart from the command, so that a plain calculation loads none of the reports' libraries.
    private static async Task<PlantResult> WriteAsync(PlantInputs inputs, string folder, string? methodology, string? workbook)
    {
        var evidence = new PlantEvidence(inputs, HashesOf(folder), methodology);
        if (workbook is not null)
        {
            await LocalFiles.WriteAsync(workbook, target => PlantWorkbook.WriteAsync(evidence, target));
        }

        return evidence.Result;
    }

    private static List<InputHash> HashesOf(string path)
    {
        var folder = new PlantFolder(path);
        var settings = Directory.GetFiles(path, "plant.json", new EnumerationOptions { MatchCasing = MatchCasing.CaseInsensitive });
        return [.. settings.Concat([folder.QualityFile, folder.ProductionFile]).Concat(folder.ReadingFiles).OfType<string>().Select(file =>
        {
            using var content = LocalFiles.Open(file);
            return new InputHash(Path.GetRelativePath(path, file).Replace('\\', '/'), Convert.ToHexStringLower(SHA256.HashData(new BufferedStream(content, 1 << 16))));
        })];
    }
}
