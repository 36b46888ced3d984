using Ostwald.Audit.Verifying;
using Ostwald.CampaignLedger.Auditing;
using Ostwald.CampaignLedger.Calculating;
using Ostwald.Contracts.Results;
using Ostwald.Contracts.Statements;
using Ostwald.ServiceDefaults.Access;
using Ostwald.ServiceDefaults.Calculating;
using Ostwald.ServiceDefaults.Http;
using Ostwald.ServiceDefaults.Store;

namespace Ostwald.CampaignLedger.Verifying;

/// <summary>
/// A closed campaign is submitted, and then signed or returned. Each route answers with where the campaign then stands.
/// The decisions are <see cref="Submitting"/> and <see cref="Reviewing"/>.
/// </summary>
internal sealed class VerifyCampaign(
    CurrentFigures figures,
    RegistryLog log,
    StoredEvidence evidence,
    SigningKey signingKey,
    Recalculations recalculations,
    TimeProvider time
)
{
    public static void Map(WebApplication app)
    {
        const string Route = Routes.Campaign;
        var routes = ActivatorUtilities.CreateInstance<VerifyCampaign>(app.Services);
        app.MapGet($"{Route}/verification", routes.ReadAsync)
            .For(
                Permission.Read,
                "Where the campaign stands: its blocking findings, the verifier's comments, and its statements."
            );
        app.MapPost($"{Route}/submit", routes.SubmitAsync)
            .For(
                Permission.Operate,
                "Submit a closed project campaign's present figures for verification, or for restatement."
            );
        app.MapPost($"{Route}/findings/{{number}}/accept", routes.AcceptAsync)
            .For(Permission.Verify, "Accept one blocking finding of the submission, with a reason.");
        app.MapPost($"{Route}/return", routes.ReturnAsync)
            .For(Permission.Verify, "Return the submission with comments.");
        app.MapPost($"{Route}/verify", routes.SignAsync)
            .For(
                Permission.Verify,
                "Sign a statement. It is refused to whoever submitted the campaign or entered any of the plant's data."
            );
    }

    private async Task<Verification> ReadAsync(string id, string campaign, CancellationToken cancel)
    {
        var result = await figures.ResultAsync(id, cancel);
        var registry = await log.ReadAsync(cancel);
        return VerificationView.Of(registry, result.State, campaign);
    }

    private async Task<Verification> SubmitAsync(
        string id,
        string campaign,
        HttpContext context,
        CancellationToken cancel
    )
    {
        var submitter = context.Caller().Subject;
        IEnumerable<object> Decide(Registry registry, Folded<PlantResult> result) =>
            Submitting.Decide(registry, result.State, result.Position, campaign, submitter);

        // A submission pins a recorded result. One that is refused, or is a repeat, has none recorded for it.
        var present = await figures.ResultAsync(id, cancel);
        if (Decide(await log.ReadAsync(cancel), present).Any())
        {
            var recorded = await figures.RecordAsync(id, cancel);
            await log.WriteAsync(context, reason: null, registry => Decide(registry, recorded));
        }

        return await ReadAsync(id, campaign, cancel);
    }

    private async Task<Verification> AcceptAsync(
        string id,
        string campaign,
        int number,
        Body<Acceptance> body,
        HttpContext context,
        CancellationToken cancel
    )
    {
        var verifier = context.Caller().Subject;
        var reason = Routes.RequireReason(body.Read().Reason);
        await CheckIndependentAsync(verifier, id, campaign, cancel);
        await log.WriteAsync(context, reason, registry =>
            Reviewing.Accept(registry, id, campaign, number, reason, verifier)
        );
        return await ReadAsync(id, campaign, cancel);
    }

    private async Task<Verification> ReturnAsync(
        string id,
        string campaign,
        Body<ReturnComments> body,
        HttpContext context,
        CancellationToken cancel
    )
    {
        var comments = Routes.RequireReason(body.Read().Comments);
        await log.WriteAsync(context, comments, registry => Reviewing.Return(registry, id, campaign, comments));
        return await ReadAsync(id, campaign, cancel);
    }

    private async Task<Verification> SignAsync(
        string id,
        string campaign,
        HttpContext context,
        CancellationToken cancel
    )
    {
        var verifier = context.Caller().Subject;
        await CheckIndependentAsync(verifier, id, campaign, cancel);
        var result = await figures.ResultAsync(id, cancel);
        using var key = signingKey.Load();
        await log.WriteAsync(context, reason: null, registry =>
            Reviewing.Sign(registry, result.State, campaign, verifier, key, time.GetUtcNow())
        );

        // A correction may have landed between reading the result and signing. If so, this marks the new statement.
        recalculations.Mark(id);
        return await ReadAsync(id, campaign, cancel);
    }

    private async Task CheckIndependentAsync(string verifier, string plant, string campaign, CancellationToken cancel)
    {
        var registry = await log.ReadAsync(cancel);
        if (registry.FileOf(plant, campaign).Submission is not { } submission)
        {
            // There is nothing to verify, which the decision itself will say.
            return;
        }

        using var history = await evidence.EnteredHistoryAsync(plant, cancel);
        var entered = Independence.EnteredInputsOf(submission).SelectMany(history.UpTo);
        if (Independence.IsInvolved(verifier, submission, entered))
        {
            throw new ForbiddenException(
                $"{verifier} submitted this campaign or entered some of the plant's data, and so cannot verify it."
            );
        }
    }
}
