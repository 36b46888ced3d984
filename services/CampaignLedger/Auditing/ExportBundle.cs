using Ostwald.Audit.Bundles;
using Ostwald.Audit.Verifying;
using Ostwald.CampaignLedger.Plants;
using Ostwald.Contracts.Refusals;
using Ostwald.Contracts.Statements;
using Ostwald.Contracts.Streams;
using Ostwald.ServiceDefaults.Access;
using Ostwald.ServiceDefaults.Http;
using Ostwald.ServiceDefaults.Store;

namespace Ostwald.CampaignLedger.Auditing;

internal static class ExportBundle
{
    public static void Map(WebApplication app) =>
        app.MapGet($"{ChangeCampaigns.Route}/bundle", ExportAsync)
            .Produces<Stream>(contentType: "application/zip")
            .For(
                Permission.Read,
                "An evidence bundle for the campaign's latest statement, or for the one named by 'statement'. With none, or with 'unsigned', for its present figures."
            );

    private static async Task<IResult> ExportAsync(
        string id,
        string campaign,
        string? statement,
        HttpContext context,
        Records records,
        EventStore store,
        CancellationToken cancel,
        bool unsigned = false
    )
    {
        var registry = (await store.ReadAsync(Registry.Stream, StreamKinds.AllPlants, cancel)).State;
        var signed = unsigned
            ? null
            : registry
                .StatementsOf(id)
                .LastOrDefault(one =>
                    one.Statement.Campaign == campaign && (statement ?? one.Statement.Id) == one.Statement.Id
                );
        if (statement is not null && signed is null)
        {
            throw new NotFoundException($"Campaign {Quoted.Text(campaign)} has no statement {Quoted.Text(statement)}.");
        }

        var now = signed is null ? await ReplayCampaign.ResolveAsync(id, null, "", context) : default;
        var history = await records.HistoryAsync(id, cancel);
        var recorded = signed is null
            ? history.ResultAsOf(now)
            : history.ResultAt(signed.Statement.Inputs.Of(StreamKinds.Result).Version);
        using var blobs = await records.FetchAsync(id, history.BlobsUpTo(recorded.Inputs), cancel);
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
        return Results.File(zip, "application/zip", $"{id}-{campaign}.zip");
    }
}
