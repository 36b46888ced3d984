using Ostwald.Audit.Verifying;
using Ostwald.CampaignLedger.Plants;
using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Statements;
using Ostwald.ServiceDefaults.Access;
using Ostwald.ServiceDefaults.Http;

namespace Ostwald.CampaignLedger.Verifying;

internal static class ListSubmissions
{
    public static void Map(WebApplication app) =>
        app.MapGet($"{Routes.Api}/submissions", ListAsync)
            .For(
                Permission.Read,
                "listSubmissions",
                "The submissions that wait for a verifier, in the caller's plants."
            );

    private static async Task<IReadOnlyList<WaitingSubmission>> ListAsync(
        string? plant,
        HttpContext context,
        RegistryLog log,
        PlantLog plants,
        CancellationToken cancel
    )
    {
        var caller = context.Caller();
        caller.MustReach(plant);
        var registry = await log.ReadAsync(cancel);
        var waiting = new List<WaitingSubmission>();
        foreach (
            var id in registry
                .Plants.Keys.Where(id => caller.Reaches(id) && (plant ?? id) == id)
                .Order(StringComparer.Ordinal)
        )
        {
            foreach (var file in registry.FilesOf(id).Values.Where(file => file.Submission is not null))
            {
                if (CanStillBeSigned(file.Submission!, await plants.ReadAsync(id, cancel)))
                {
                    waiting.Add(EntryOf(file));
                }
            }
        }

        return waiting;
    }

    private static bool CanStillBeSigned(CampaignSubmitted submission, Plant plant) =>
        plant.Archived != true
        && (
            !Claim.IsCampaign(submission.Figures.Id)
            || plant.Campaigns.Any(campaign => campaign.Id == submission.Figures.Id)
        );

    private static WaitingSubmission EntryOf(CampaignFile file)
    {
        var submission = file.Submission!;
        return new WaitingSubmission(submission.Plant, submission.Figures.Id, file.Submissions, submission.SubmittedBy)
        {
            ReductionTonnesCo2e = Claim.Of(submission).ReductionTonnesCo2e,
            FindingsToAccept = submission.BlockingFindings.Count - file.Accepted.Count,
            Replaces = file.Standing?.Id,
            LastSignedAt = file.Standing?.SignedAt,
        };
    }
}
