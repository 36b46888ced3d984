using System.CommandLine;
using System.Text;
using Ostwald.Cli.Commands;
using Ostwald.Cli.Folders;
using Ostwald.Contracts.Results;
using Ostwald.Crediting;
using Ostwald.Reports;
using Ostwald.Reports.Documents;

namespace Ostwald.Cli.Calculating;

/// <summary>Writes what --report and --workbook ask for, from a plant folder.</summary>
internal static class Documents
{
    public static bool AreAsked(ParseResult parsed) =>
        (parsed.GetValue(Common.Report) ?? parsed.GetValue(Common.Workbook)) is not null;

    /// <param name="subject">The id of a campaign or period. Null for the whole plant.</param>
    public static async Task<PlantResult> WriteAsync(
        PlantInputs inputs,
        string folder,
        string? subject,
        ParseResult parsed
    )
    {
        var evidence = new PlantEvidence(inputs, HashesOf(folder), parsed.GetValue(Common.Methodology))
        {
            Now = TimeProvider.System.GetUtcNow(),
        };
        if (parsed.GetValue(Common.Report) is { } reportFile)
        {
            var document = SubjectDocuments.ReportOf(evidence, subject);
            var bytes = LocalFiles.IsPdf(reportFile) ? Pdf.Of(document) : Encoding.UTF8.GetBytes(Html.Of(document));
            await LocalFiles.WriteAsync(reportFile, target => target.WriteAsync(bytes).AsTask());
        }

        if (parsed.GetValue(Common.Workbook) is { } workbookFile)
        {
            await LocalFiles.WriteAsync(workbookFile, target =>
                SubjectDocuments.WriteWorkbookAsync(evidence, subject, target)
            );
        }

        return evidence.Result;
    }

    private static List<InputHash> HashesOf(string path)
    {
        var folder = new PlantFolder(path);
        string?[] files =
        [
            folder.SettingsFile,
            folder.CbamFile,
            folder.QualityFile,
            folder.ProductionFile,
            .. folder.ReadingFiles,
        ];
        var hashes = new List<InputHash>();
        foreach (var file in files.OfType<string>())
        {
            var name = Path.GetRelativePath(path, file).Replace('\\', '/');
            hashes.Add(new InputHash(name, LocalFiles.Sha256Of(file)));
        }

        return hashes;
    }
}
