using System.Text;
using Ostwald.Audit.Bundles;
using Ostwald.Reports.Documents;

namespace Ostwald.Reports.Monitoring;

/// <summary>What a bundle holds for people to read.</summary>
public static class BundleDocuments
{
    /// <param name="scratch">Holds the workbook until the bundle is written.</param>
    public static async Task<IReadOnlyList<BundleDocument>> OfAsync(
        PlantEvidence evidence,
        string subject,
        Stream scratch,
        CancellationToken cancel
    )
    {
        await SubjectDocuments.WriteWorkbookAsync(evidence, subject, scratch, cancel);
        return
        [
            Page("how-to-verify.html", VerifyingGuide.Of(evidence, subject)),
            Page("monitoring-report.html", SubjectDocuments.ReportOf(evidence, subject)),
            new BundleDocument("workbook.xlsx", CopyWorkbook),
        ];

        void CopyWorkbook(Stream file)
        {
            scratch.Position = 0;
            scratch.CopyTo(file);
        }
    }

    private static BundleDocument Page(string name, Document document) =>
        new(name, file => file.Write(Encoding.UTF8.GetBytes(Html.Of(document))));
}
