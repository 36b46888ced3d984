using Ostwald.Audit.Bundles;
using Ostwald.Audit.Verifying;
using Ostwald.CampaignLedger.Calculating;
using Ostwald.CampaignLedger.Verifying;
using Ostwald.Contracts.Refusals;
using Ostwald.Contracts.Statements;
using Ostwald.Contracts.Streams;
using Ostwald.Reports;
using Ostwald.Reports.Monitoring;
using Ostwald.ServiceDefaults.Access;
using Ostwald.ServiceDefaults.Http;
using Ostwald.ServiceDefaults.Store;

namespace Ostwald.CampaignLedger.Auditing;

internal sealed class ExportBundle(
    StoredEvidence evidence,
    CurrentFigures figures,
    RegistryLog registryLog,
    SigningKey signingKey,
    TimeProvider time
)
{
    private const string Zip = "application/zip";

    public static void Map(WebApplication app)
    {
        var routes = ActivatorUtilities.CreateInstance<ExportBundle>(app.Services);
        foreach (var (route, noun) in Subject.Kinds)
        {
            app.MapGet($"{route}/bundle", routes.ExportAsync)
                .Produces<Stream>(contentType: Zip)
                .For(
                    Permission.Read,
                    $"get{Readable.Words(noun)}Bundle",
                    $"An evidence bundle for the {noun}'s latest statement, or for the one named by 'statement'. "
                        + "With none, or with 'unsigned', for its present figures."
                );
        }
    }

    private static SignedStatement Named(IEnumerable<SignedStatement> statements, string subject, string id) =>
        statements.FirstOrDefault(signed => signed.Statement.Id == id)
        ?? throw new NotFoundException($"{Quoted.Text(subject)} has no statement {Quoted.Text(id)}.");

    private async Task<IResult> ExportAsync(
        Subject subject,
        string? statement,
        HttpContext context,
        CancellationToken cancel,
        bool unsigned = false
    )
    {
        var registry = await registryLog.ReadAsync(cancel);
        var statements = registry.FileOf(subject.Plant, subject.Id).Statements;
        var candidates = unsigned ? [] : statements;
        var signed = statement is null ? candidates.LastOrDefault() : Named(candidates, subject.Id, statement);
        if (signed is null)
        {
            // A bundle is checked against a recorded result, so figures that are handed out in one are recorded.
            await figures.RecordAsync(subject.Plant, cancel);
        }

        using var history = await evidence.HistoryAsync(subject.Plant, cancel);
        var recorded = signed is null
            ? history.ResultAsOf(DateTimeOffset.MaxValue)
            : history.ResultAt(signed.Statement.Inputs.Of(StreamKinds.Result).Version);
        var known = signed is null ? statements : [.. AsSigned(statements, signed)];

        // The key stays in the public set once it has sealed documents, as it does once it has signed a statement.
        using var key = signingKey.Load();
        if (registry.Using(key).Any())
        {
            await registryLog.WriteAsync(Authorship.Rules, latest => latest.Using(key), cancel);
        }

        await using var workbook = Upload.Scratch();
        var (claim, documents) = await DescribeAsync();

        // The calculation's hours are garbage now, and the zip's table of contents needs their room.
        GC.Collect();
        using var blobs = await evidence.FetchAsync(subject.Plant, history.BlobsUpTo(recorded.Inputs), cancel);

        var zip = Upload.Scratch();
        context.Response.RegisterForDispose(zip);
        BundleWriter.Write(
            zip,
            history,
            recorded,
            claim,
            blobs,
            signed is null ? null : (signed.Jws, new KeySet(registry.Keys)),
            (documents, key)
        );
        zip.Position = 0;
        return Results.File(zip, Zip, $"{subject.Plant}-{subject.Id}.zip");

        async Task<(Claim, IReadOnlyList<BundleDocument>)> DescribeAsync()
        {
            var shown = PlantEvidence.Of(history, recorded, time.GetUtcNow(), known);
            var claimed = new PresentPlant(recorded.Result, shown.Ledger).ClaimOf(subject.Id);
            return (claimed, await BundleDocuments.OfAsync(shown, subject.Id, workbook, cancel));
        }
    }

    // The report in a statement's bundle shows the statements as they stood when it was signed.
    private static List<SignedStatement> AsSigned(IEnumerable<SignedStatement> statements, SignedStatement signed) =>
        [
            .. statements.TakeWhile(earlier => earlier != signed),
            signed with
            {
                Status = StatementStatus.Verified,
                ReplacedBy = null,
                Reason = null,
            },
        ];
}
