using Ostwald.Audit.Bundles;
using Ostwald.CampaignLedger.Calculating;
using Ostwald.CampaignLedger.Verifying;
using Ostwald.Contracts.Refusals;
using Ostwald.Contracts.Statements;
using Ostwald.Contracts.Streams;
using Ostwald.ServiceDefaults.Access;
using Ostwald.ServiceDefaults.Http;

namespace Ostwald.CampaignLedger.Auditing;

internal static class ExportBundle
{
    private const string Zip = "application/zip";

    public static void Map(WebApplication app) =>
        app.MapGet($"{Routes.Campaign}/bundle", ExportAsync)
            .Produces<Stream>(contentType: Zip)
            .For(
                Permission.Read,
                "An evidence bundle for the campaign's latest statement, or for the one named by 'statement'. "
                    + "With none, or with 'unsigned', for its present figures."
            );

    private static async Task<IResult> ExportAsync(
        string id,
        string campaign,
        string? statement,
        HttpContext context,
        StoredEvidence evidence,
        CurrentFigures figures,
        RegistryLog registryLog,
        CancellationToken cancel,
        bool unsigned = false
    )
    {
        var registry = await registryLog.ReadAsync(cancel);
        var statements = unsigned ? [] : registry.FileOf(id, campaign).Statements;
        var signed = statement is null ? statements.LastOrDefault() : Named(statements, campaign, statement);
        if (signed is null)
        {
            // A bundle is checked against a recorded result, so figures that are handed out in one are recorded.
            await figures.RecordAsync(id, cancel);
        }

        using var history = await evidence.HistoryAsync(id, cancel);
        var recorded = signed is null
            ? history.ResultAsOf(DateTimeOffset.MaxValue)
            : history.ResultAt(signed.Statement.Inputs.Of(StreamKinds.Result).Version);
        using var blobs = await evidence.FetchAsync(id, history.BlobsUpTo(recorded.Inputs), cancel);

        var zip = Upload.Scratch();
        context.Response.RegisterForDispose(zip);
        BundleWriter.Write(
            zip,
            history,
            recorded,
            campaign,
            blobs,
            signed is null ? null : (signed.Jws, new KeySet(registry.Keys))
        );
        zip.Position = 0;
        return Results.File(zip, Zip, $"{id}-{campaign}.zip");
    }

    private static SignedStatement Named(IEnumerable<SignedStatement> statements, string campaign, string id) =>
        statements.FirstOrDefault(signed => signed.Statement.Id == id)
        ?? throw new NotFoundException($"Campaign {Quoted.Text(campaign)} has no statement {Quoted.Text(id)}.");
}
