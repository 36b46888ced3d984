using Ostwald.Audit.Verifying;
using Ostwald.CampaignLedger.Auditing;
using Ostwald.CampaignLedger.Calculating;
using Ostwald.CampaignLedger.Plants;
using Ostwald.Contracts.Statements;
using Ostwald.Contracts.Streams;
using Ostwald.Readings.Record;
using Ostwald.ServiceDefaults.Access;
using Ostwald.ServiceDefaults.Feeds;
using Ostwald.ServiceDefaults.Http;
using Ostwald.ServiceDefaults.Store;

namespace Ostwald.CampaignLedger.Verifying;

/// <summary>A closed campaign is submitted, then verified or returned. Each route answers with where the campaign then stands.</summary>
internal static class VerifyCampaign
{
    public static void Map(WebApplication app)
    {
        const string Route = ChangeCampaigns.Route;
        app.MapGet($"{Route}/verification", ReadAsync)
            .For(
                Permission.Read,
                "Where the campaign stands: its blocking findings, the verifier's comments, and its statements."
            );
        app.MapPost($"{Route}/submit", SubmitAsync)
            .For(
                Permission.Operate,
                "Submit a closed project campaign's present figures for verification, or for restatement."
            );
        app.MapPost($"{Route}/findings/{{number}}/accept", AcceptAsync)
            .For(Permission.Verify, "Accept one blocking finding of the submission, with a reason.");
        app.MapPost($"{Route}/return", ReturnAsync).For(Permission.Verify, "Return the submission with comments.");
        app.MapPost($"{Route}/verify", SignAsync)
            .For(
                Permission.Verify,
                "Sign a statement. It is refused to whoever submitted the campaign or entered any of the plant's data."
            );
    }

    private static async Task<Verification> ReadAsync(
        string id,
        string campaign,
        CurrentFigures figures,
        EventStore store,
        CancellationToken cancel
    )
    {
        var result = (await figures.ResultAsync(id, cancel)).State;
        return (await store.ReadAsync(Registry.Stream, StreamKinds.AllPlants, cancel)).State.VerificationOf(
            result,
            campaign
        );
    }

    private static async Task<Verification> SubmitAsync(
        string id,
        string campaign,
        HttpContext context,
        CurrentFigures figures,
        EventStore store,
        CancellationToken cancel
    )
    {
        var (result, position, _) = await figures.ResultAsync(id, cancel);
        await WriteAsync(context, store, null, registry =>
            Submitting.Decide(registry, result, position, campaign, context.Caller().Subject)
        );
        return await ReadAsync(id, campaign, figures, store, cancel);
    }

    private static async Task<Verification> AcceptAsync(
        string id,
        string campaign,
        int number,
        Body<Acceptance> body,
        HttpContext context,
        CurrentFigures figures,
        Records records,
        EventStore store,
        CancellationToken cancel
    )
    {
        var (reason, verifier) = (
            Routes.RequireReason(body.Read().Reason),
            await IndependentAsync(id, campaign, context, records, store)
        );
        await WriteAsync(context, store, reason, registry =>
            Reviewing.Accept(registry, id, campaign, number, reason, verifier)
        );
        return await ReadAsync(id, campaign, figures, store, cancel);
    }

    private static async Task<Verification> ReturnAsync(
        string id,
        string campaign,
        Body<ReturnComments> body,
        HttpContext context,
        CurrentFigures figures,
        EventStore store,
        CancellationToken cancel
    )
    {
        var comments = Routes.RequireReason(body.Read().Comments);
        await WriteAsync(context, store, comments, registry => Reviewing.Return(registry, id, campaign, comments));
        return await ReadAsync(id, campaign, figures, store, cancel);
    }

    private static async Task<Verification> SignAsync(
        string id,
        string campaign,
        HttpContext context,
        CurrentFigures figures,
        Records records,
        SigningKey signingKey,
        EventStore store,
        Recalculations recalculations,
        TimeProvider time,
        CancellationToken cancel
    )
    {
        var verifier = await IndependentAsync(id, campaign, context, records, store);
        var result = (await figures.ResultAsync(id, cancel)).State;
        using var key = signingKey.Load();
        await WriteAsync(context, store, null, registry =>
            Reviewing.Sign(registry, result, campaign, verifier, key, time.GetUtcNow())
        );

        // A correction may have landed between reading the result and signing.
        recalculations.Mark(id);
        return await ReadAsync(id, campaign, figures, store, cancel);
    }

    // Any of the plant's data can reach a campaign, by way of the envelope, the baseline or the moving average.
    private static async Task<string> IndependentAsync(
        string plant,
        string campaign,
        HttpContext context,
        Records records,
        EventStore store
    )
    {
        var (verifier, cancel) = (context.Caller().Subject, context.RequestAborted);
        var submission = (await store.ReadAsync(Registry.Stream, StreamKinds.AllPlants, cancel))
            .State.FileOf(plant, campaign)
            .Submission;
        var involved = submission is null ? [] : new List<string> { submission.SubmittedBy };
        foreach (
            var position in submission?.Inputs.Where(input =>
                StreamKinds.Entered.Contains(StreamKinds.KindOf(input.Stream))
            )
                ?? []
        )
        {
            var events = await records.EventsAsync(position, cancel);
            involved.AddRange(events.Select(stored => stored.Link.Author));
            involved.AddRange(
                events
                    .Where(stored =>
                        ReadingsRecord.Stream.EventTypes.GetValueOrDefault(stored.Type) == typeof(LiveReadingsReceived)
                    )
                    .SelectMany(stored => ((LiveReadingsReceived)ReadingsRecord.Stream.Decode(stored)).Senders)
            );
        }

        return involved.Contains(verifier, StringComparer.OrdinalIgnoreCase)
            ? throw new ForbiddenException(
                $"{verifier} submitted this campaign or entered some of the plant's data, and so cannot verify it."
            )
            : verifier;
    }

    private static Task<Receipt> WriteAsync(
        HttpContext context,
        EventStore store,
        string? reason,
        Func<Registry, IEnumerable<object>> decide
    ) =>
        store.WriteAsync(
            Registry.Stream,
            StreamKinds.AllPlants,
            new Authorship(context.Caller().Subject, reason),
            decide,
            context.RequestAborted
        );
}
