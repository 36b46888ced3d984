using System.IO.Compression;
using System.Security.Cryptography;
using System.Text;
using Ostwald.Audit.Bundles;
using Ostwald.Audit.Verifying;
using Ostwald.Contracts.Auditing;
using Ostwald.Contracts.Json;
using Ostwald.Contracts.Results;
using Ostwald.Reports;
using Ostwald.Reports.Monitoring;
using Ostwald.Tables.Files;
using Ostwald.Tests.Auditing;

namespace Ostwald.Tests.Credits;

public sealed class SealedDocumentTests
{
    private const string Report = "documents/monitoring-report.html";

    [Theory]
    [InlineData(Report, "are not those that were sealed")]
    [InlineData("period.json", "reductionTonnesCo2e")]
    [InlineData("campaign.json", "reductionTonnesCo2e")]
    public async Task A_figure_that_is_edited_in_a_periods_bundle_is_found_though_the_manifest_is_mended(
        string path,
        string failure
    )
    {
        var files = await BundleAsync();
        Assert.True(Verify(files).Verified);

        // 40 hours at 54 t CO2e.
        var text = Encoding.UTF8.GetString(files[path]);
        var edited =
            path == Report
                ? text.Replace("2,160.0", "9,160.0", StringComparison.Ordinal)
                : text.Replace("\"reductionTonnesCo2e\": 2", "\"reductionTonnesCo2e\": 9", StringComparison.Ordinal);
        Assert.NotEqual(text, edited);
        Replace(files, path, edited);

        Assert.Contains(failure, Verify(files).Failure, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Documents_without_their_seal_fail()
    {
        var files = await BundleAsync();
        Replace(files, "documents.jws", content: null);
        Replace(files, "documents-key.json", content: null);

        Assert.Contains("No event names documents/", Verify(files).Failure, StringComparison.Ordinal);
    }

    private static async Task<Dictionary<string, byte[]>> BundleAsync()
    {
        var record = new TestRecord();
        record.Hours(60);
        record.Close();
        record.RecordResult();
        using var history = record.History();
        var recorded = history.ResultAsOf(record.Now);
        var evidence = PlantEvidence.Of(history, recorded, record.Now, statements: []);
        var claim = Claim.Of(evidence.Ledger, MonitoringPeriod.Parse(TestOffice.Days(9, 10)));
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        using var workbook = new MemoryStream();
        var documents = await BundleDocuments.OfAsync(evidence, claim.Subject, workbook, Command.Cancel);

        using var content = new MemoryStream();
        BundleWriter.Write(content, history, recorded, claim, record, signed: null, (documents, key));
        using var zip = new ZipArchive(content);
        return zip.Entries.ToDictionary(
            entry => entry.FullName,
            entry => new BinaryReader(entry.Open()).ReadBytes((int)entry.Length)
        );
    }

    private static void Replace(Dictionary<string, byte[]> files, string path, string? content)
    {
        static string HashOf(byte[] bytes) => Convert.ToHexStringLower(SHA256.HashData(bytes));
        var manifest = OstwaldJson.Read<Manifest>(files[Manifest.Path]);
        files.Remove(path);
        manifest.Files.Remove(path);
        if (content is not null)
        {
            files[path] = Encoding.UTF8.GetBytes(content);
            manifest.Files[path] = HashOf(files[path]);
        }

        files[Manifest.Path] = OstwaldJson.Write(manifest);
        files[Manifest.HashPath] = Encoding.ASCII.GetBytes(Manifest.HashLine(HashOf(files[Manifest.Path])));
    }

    private static BundleVerdict Verify(Dictionary<string, byte[]> files)
    {
        using var content = new MemoryStream();
        using (var zip = new ZipArchive(content, ZipArchiveMode.Create, leaveOpen: true))
        {
            foreach (var (path, bytes) in files)
            {
                using var entry = zip.CreateEntry(path).Open();
                entry.Write(bytes);
            }
        }

        return BundleVerifier.Verify(InputFile.Of("bundle.zip", content.ToArray()), userKeys: null, TestRecord.Scratch);
    }
}
