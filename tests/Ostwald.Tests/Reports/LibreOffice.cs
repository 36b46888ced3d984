using System.IO.Compression;
using System.Text.RegularExpressions;
using Ostwald.LocalSystem.Processes;

namespace Ostwald.Tests.Reports;

internal static partial class LibreOffice
{
    /// <summary>
    /// Removes every stored value from the workbooks, and has LibreOffice write them again to <c>recalculated/</c>.
    /// </summary>
    public static async Task RecalculateAsync(Folder folder, IReadOnlyCollection<string> workbooks)
    {
        foreach (var workbook in workbooks)
        {
            Edit(folder[workbook], folder[$"bare/{workbook}"], xml =>
            {
                var bare = StoredValue().Replace(xml, "</f>");
                Assert.DoesNotContain("</f><v", bare, StringComparison.Ordinal);
                return bare;
            });
        }

        var outcome = await Programs.TryAsync(
            [
                "soffice",
                $"-env:UserInstallation={new Uri(folder["profile"])}",
                "--headless",
                "--convert-to",
                "xlsx",
                "--outdir",
                folder["recalculated"],
                .. workbooks.Select(workbook => folder[$"bare/{workbook}"]),
            ],
            null,
            Command.Cancel
        );
        Assert.True(outcome.ExitCode == 0, outcome.Error);
    }

    /// <summary>Copies a workbook, changing the XML of each sheet.</summary>
    public static void Edit(string source, string target, Func<string, string> edit)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(target)!);
        using var from = ZipFile.OpenRead(source);
        using var to = ZipFile.Open(target, ZipArchiveMode.Create);
        foreach (var entry in from.Entries)
        {
            using var reader = new StreamReader(entry.Open());
            using var writer = new StreamWriter(to.CreateEntry(entry.FullName, CompressionLevel.NoCompression).Open());
            var content = reader.ReadToEnd();
            var isSheet = entry.FullName.StartsWith("xl/worksheets/", StringComparison.Ordinal);
            writer.Write(isSheet ? edit(content) : content);
        }
    }

    [GeneratedRegex("</f><v>[^<]*</v>")]
    private static partial Regex StoredValue();
}
