using System.CommandLine;
using System.Security.Cryptography;
using System.Text;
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
    public static Option<bool> Notes() => new("--notes") { Description = "List the findings that are only notes too." };

    public static Option<string?> Workbook() =>
        new("--workbook")
        {
            Description = "Write the plant's calculation as a workbook of live formulas.",
            HelpName = "F.xlsx",
        };

    public static Option<string?> Report() =>
        new("--report")
        {
            Description = "Write the monitoring report: a PDF if the name ends in .pdf, and otherwise one HTML page.",
            HelpName = "F.html",
        };

    public static bool IsPdf(string? file) => file?.EndsWith(".pdf", StringComparison.OrdinalIgnoreCase) == true;

    public static Command Command()
    {
        var (folder, methodology, notes, workbook, report) = (
            Verb.Folder(),
            Verb.Methodology(),
            Notes(),
            Workbook(),
            Report()
        );
        var campaign = new Option<string?>("--campaign")
        {
            Description = "Keep the report to this campaign.",
            HelpName = "ID",
        };
        string[] examples =
        [
            "calculate my-plant",
            "calculate my-plant --methodology alberta-2009 --json",
            "calculate my-plant --workbook my-plant.xlsx --report P1.pdf --campaign P1",
        ];
        var withNotes = false;
        return new Verb(
            "calculate",
            "Calculate a plant folder's emission factors and reductions. Needs no server.",
            examples
        )
        {
            folder,
            methodology,
            notes,
            workbook,
            report,
            campaign,
        }.PrintsAsync(
            async parsed =>
            {
                withNotes = parsed.GetValue(notes);
                BadInputException.Unless(
                    parsed.GetValue(campaign) is null || parsed.GetValue(report) is not null,
                    "--campaign",
                    "It chooses the report's campaign, so it needs --report."
                );
                var inputs = await PlantFolder.ReadAsync(parsed.GetRequiredValue(folder));

                // Learning the result's shape takes nearly as long as the rules, which leave a core free.
                _ = parsed.GetValue(Verb.Json)
                    ? Task.Run(() => OstwaldJson.Options.GetTypeInfo(typeof(PlantResult)))
                    : null;
                return (parsed.GetValue(workbook) ?? parsed.GetValue(report)) is null
                    ? inputs.Calculate(parsed.GetValue(methodology)).Result()
                    : await WriteAsync(
                        inputs,
                        parsed.GetRequiredValue(folder),
                        parsed.GetValue(methodology),
                        parsed.GetValue(workbook),
                        parsed.GetValue(report),
                        parsed.GetValue(campaign)
                    );
            },
            result => ResultView.Print(result, withNotes)
        );
    }

    // Apart from the command, so that a plain calculation loads none of the reports' libraries.
    private static async Task<PlantResult> WriteAsync(
        PlantInputs inputs,
        string folder,
        string? methodology,
        string? workbook,
        string? report,
        string? campaign
    )
    {
        var evidence = new PlantEvidence(inputs, HashesOf(folder), methodology);
        if (report is not null)
        {
            var document = MonitoringReport.Of(evidence, campaign);
            await LocalFiles.WriteAsync(report, target =>
                target.WriteAsync(IsPdf(report) ? Pdf.Of(document) : Encoding.UTF8.GetBytes(Html.Of(document))).AsTask()
            );
        }

        if (workbook is not null)
        {
            await LocalFiles.WriteAsync(workbook, target => PlantWorkbook.WriteAsync(evidence, target));
        }

        return evidence.Result;
    }

    private static List<InputHash> HashesOf(string path)
    {
        var folder = new PlantFolder(path);
        var settings = Directory.GetFiles(
            path,
            "plant.json",
            new EnumerationOptions { MatchCasing = MatchCasing.CaseInsensitive }
        );
        return
        [
            .. settings
                .Concat([folder.QualityFile, folder.ProductionFile])
                .Concat(folder.ReadingFiles)
                .OfType<string>()
                .Select(file =>
                {
                    using var content = LocalFiles.Open(file);
                    return new InputHash(
                        Path.GetRelativePath(path, file).Replace('\\', '/'),
                        Convert.ToHexStringLower(SHA256.HashData(new BufferedStream(content, 1 << 16)))
                    );
                }),
        ];
    }
}
