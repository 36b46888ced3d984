using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Refusals;
using Ostwald.Contracts.Results;
using Ostwald.Contracts.Statements;

namespace Ostwald.Audit.Verifying;

/// <summary>A signed statement never changes. When its campaign's figures do, it is marked, and signed anew.</summary>
public static class Restating
{
    /// <summary>Marks each statement that the result has left, and unmarks each that it has come back to.</summary>
    public static IEnumerable<RestatementMarked> Marks(Registry registry, PlantResult result)
    {
        foreach (var signed in registry.CurrentOf(result.Plant))
        {
            var isRequired = !result.Matches(signed.Statement);
            var isMarked = signed.Status == StatementStatus.RestatementPending;
            if (isRequired != isMarked)
            {
                yield return new RestatementMarked(signed.Jws, isRequired);
            }
        }
    }

    /// <summary>
    /// A correction has its own author and reason in the history, but an upgrade has neither, so its mark says it. Null
    /// for any other mark.
    /// </summary>
    public static string? ReasonFor(RestatementMarked mark, PlantResult result)
    {
        var signedUnder = Jws.PayloadOf(mark.Jws).RulesVersion;
        if (!mark.Required || signedUnder == result.RulesVersion)
        {
            return null;
        }

        return $"The rules have changed: it was signed under version {signedUnder}, "
            + $"and the figures are now calculated under version {result.RulesVersion}.";
    }

    /// <summary>Only a project campaign can be restated, so a signed one must stay one.</summary>
    public static void CheckKeepsSignedCampaigns(Registry registry, Plant plant)
    {
        var projects = plant.Campaigns.Where(campaign => campaign.Kind == CampaignKind.Project).ToList();
        foreach (var statement in registry.CurrentOf(plant.Id).Select(signed => signed.Statement))
        {
            if (!projects.Exists(project => project.Id == statement.Campaign))
            {
                throw new ConflictException(
                    $"Campaign {statement.Campaign} has the signed statement {statement.Id}, "
                        + "so it can be corrected and restated, but not removed or given another kind."
                );
            }
        }
    }
}
