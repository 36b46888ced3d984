using Ostwald.Audit.Issuing;
using Ostwald.CampaignLedger.Calculating;
using Ostwald.CampaignLedger.Plants;
using Ostwald.CampaignLedger.Verifying;
using Ostwald.Contracts.Statements;
using Ostwald.ServiceDefaults.Access;
using Ostwald.ServiceDefaults.Http;
using Ostwald.ServiceDefaults.Store;

namespace Ostwald.CampaignLedger.Issuing;

/// <summary>Ostwald is no registry. It records what one has done, so that no tonne is issued twice.</summary>
internal static class RecordCredits
{
    public static void Map(WebApplication app)
    {
        const string Route = $"{Routes.Plant}/credits";
        app.MapGet(Route, ReadAsync)
            .For(
                Permission.ReadVerified,
                "getCredits",
                "The plant's verified total, its serial ranges, what is issued and cancelled, and any over-issuance."
            );
        app.MapPost($"{Route}/issuances", IssueAsync)
            .For(
                Permission.Operate,
                "recordIssuance",
                "Record that a registry has issued some of a statement's serials."
            );
        app.MapPost($"{Route}/cancellations", CancelAsync)
            .For(
                Permission.Operate,
                "recordCancellation",
                "Record that a registry has cancelled serials that it had issued."
            );
    }

    private static async Task<CreditAccount> ReadAsync(
        string id,
        PlantLog plants,
        RegistryLog log,
        CancellationToken cancel
    )
    {
        await plants.ReadAsync(id, cancel);
        return new CreditBook(await log.ReadAsync(cancel), id).Account();
    }

    private static async Task<CreditAccount> IssueAsync(
        string id,
        Body<CreditRequest> body,
        HttpContext context,
        CurrentFigures figures,
        PlantLog plants,
        RegistryLog log,
        CancellationToken cancel
    )
    {
        var request = body.Read();
        var by = new Authorship(context.Caller().Subject);
        var plant = await figures.PresentAsync(id, cancel);
        await log.WriteAsync(
            plant,
            by,
            (registry, _) => Task.FromResult(CreditRecording.Issue(registry, plant, request, by.Author)),
            cancel
        );
        return await ReadAsync(id, plants, log, cancel);
    }

    private static async Task<CreditAccount> CancelAsync(
        string id,
        Body<CreditRequest> body,
        HttpContext context,
        PlantLog plants,
        RegistryLog log,
        CancellationToken cancel
    )
    {
        var request = body.Read();
        var by = new Authorship(context.Caller().Subject);
        await log.WriteAsync(by, registry => CreditRecording.Cancel(registry, id, request, by.Author), cancel);
        return await ReadAsync(id, plants, log, cancel);
    }
}
