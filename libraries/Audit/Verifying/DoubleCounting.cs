using Ostwald.Contracts.Refusals;
using Ostwald.Contracts.Results;
using Ostwald.Contracts.Statements;

namespace Ostwald.Audit.Verifying;

/// <summary>
/// No tonne may stand in two statements. A correction can hand one campaign's tonnes to another: moving a boundary
/// hands over hours, and lowering a campaign's acid hands over capacity. The campaign that gives them up must be
/// restated before the other is signed.
/// </summary>
internal static class DoubleCounting
{
    public static void Check(Registry registry, PlantResult result, ProjectResult toSign)
    {
        var signedBefore = registry.FileOf(result.Plant, toSign.Id).Current?.Statement.Figures;
        var takesMoreAcid = toSign.CreditedAcidTonnes > CreditedAcidTonnesOf(signedBefore);
        var others = registry.CurrentOf(result.Plant).Select(signed => signed.Statement);
        foreach (var other in others.Where(statement => statement.Campaign != toSign.Id))
        {
            if (other.Figures.Start < toSign.End && toSign.Start < other.Figures.End)
            {
                throw StillCredited(other, "some of these hours");
            }

            var otherNow = result.Campaigns.FirstOrDefault(campaign => campaign.Id == other.Campaign);
            if (takesMoreAcid && CreditedAcidTonnesOf(otherNow) < CreditedAcidTonnesOf(other.Figures))
            {
                throw StillCredited(other, "acid that its campaign no longer has");
            }
        }
    }

    private static double CreditedAcidTonnesOf(CampaignResult? figures) =>
        figures is ProjectResult project ? project.CreditedAcidTonnes : 0;

    private static ConflictException StillCredited(Statement other, string what) =>
        new(
            $"Statement {other.Id} still credits {what}. "
                + $"Restate campaign {other.Campaign} first, so that no tonne is listed twice."
        );
}
